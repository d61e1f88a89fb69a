// Draws the data of page.py. Users' text reaches the page only through textContent.
(async () => {
  "use strict";
  const SLABS = [2, 4];
  const byId = (id) => document.getElementById(id);
  const viewer = byId("viewer"), canvas = viewer.querySelector("canvas");
  const form = viewer.querySelector("form"), controls = form.elements;
  const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true, alpha: false });
  if (!gl || !window.DecompressionStream) {
    viewer.textContent = "This browser cannot draw in 3D; turn on WebGL, or use a newer one.";
    viewer.dataset.state = "failed";
    return;
  }

  async function unpacked(value) {
    if (value === null || typeof value !== "object") return value;
    if (!("packed" in value)) {
      for (const key of Object.keys(value)) {
        if (typeof value[key] === "object") value[key] = await unpacked(value[key]);
      }
      return value;
    }
    const text = atob(value.packed), bytes = new Uint8Array(text.length);
    for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
    const Type = { f4: Float32Array, i4: Int32Array, i2: Int16Array }[value.kind];
    const planes = new Uint8Array(await new Response(stream).arrayBuffer()), size = Type.BYTES_PER_ELEMENT;
    const array = new Type(planes.length / size), woven = new Uint8Array(array.buffer);
    for (let byte = 0, from = 0; byte < size; byte++) {
      for (let k = byte; k < woven.length; k += size) woven[k] = planes[from++];
    }
    if (value.summed) for (let k = 1; k < array.length; k++) array[k] += array[k - 1];
    return array;
  }
  const scene = await unpacked(JSON.parse(byId("scene").textContent));
  const vertices = scene.station.length;

  function compiled() {
    const sources = [
      [gl.VERTEX_SHADER, `#version 300 es
        layout(location = 0) in vec3 point; layout(location = 1) in float value;
        layout(location = 2) in vec3 opposite; uniform float swing;
        uniform mat3 turn; uniform vec3 centre, zoom; out vec3 seen; out float share;
        void main() {
          vec3 place = (mix(point, opposite, swing) - centre) * turn;
          seen = place * zoom.y; share = value;
          gl_Position = vec4(place * zoom, 1.0);
        }`],
      [gl.FRAGMENT_SHADER, `#version 300 es
        precision highp float; in vec3 seen; in float share; out vec4 shown;
        uniform sampler2D ramp; uniform vec4 colour; uniform bool painted, lit;
        void main() {
          shown = painted ? texture(ramp, vec2(0.5 + 0.498 * share, 0.5)) : colour;
          vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
          if (lit) shown.rgb *= 0.66 + 0.34 * abs(dot(normal, vec3(-0.22, 0.65, 0.73)));
        }`],
    ];
    const program = gl.createProgram();
    for (const [kind, source] of sources) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    const ramp = new Uint8Array(scene.ramp);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, ramp.length / 4, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, ramp);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    for (const feature of [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL]) gl.enable(feature);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.polygonOffset(1, 1);
    gl.clearColor(1, 1, 1, 1);
    return (name) => gl.getUniformLocation(program, name);
  }
  const uniform = compiled();

  const camera = {};
  let now, layers = [], buffers = [], picked = -1, swing = 0;

  // A column holds one of the six motions, or one field, at every station or shell.
  const valueAt = (column, row) =>
    now.pose.columns[now.pose.starts[column] + row] * now.pose.steps[column];

  function fieldAt(k, v) {
    const { name, ofShells } = scene.fields[k], s = scene.station[v];
    if (name === "deflection") return -valueAt(2, s);
    if (name === "displacement") return Math.hypot(valueAt(0, s), valueAt(1, s), valueAt(2, s));
    return valueAt(6 + k, ofShells ? scene.shell[v] : s);
  }

  // As `on_scale` in utilisation/colours.py.
  function onLegend(value) {
    if (now.field.name !== "utilisation") return value;
    return value > 1.0005 ? now.shot.reach : Math.min(value, 0.98);
  }

  function displaced(scale) {
    const points = new Float32Array(3 * vertices), { arm, centroids } = scene;
    for (let v = 0; v < vertices; v++) {
      const s = scene.station[v];
      const turn = [3, 4, 5].map((column) => scale * valueAt(column, s));
      const angle = Math.hypot(...turn) || 1e-30, cos = Math.cos(angle), sin = Math.sin(angle);
      const axis = turn.map((part) => part / angle), r = arm.subarray(3 * v, 3 * v + 3);
      const along = (1 - cos) * dot(axis, r);
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3, j = (k + 2) % 3;
        const turned = cos * r[k] + sin * (axis[i] * r[j] - axis[j] * r[i]) + along * axis[k];
        points[3 * v + k] = centroids[3 * s + k] + scale * valueAt(k, s) + turned;
      }
    }
    return points;
  }

  function dot(a, b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  function cellsWhere(cells, size, wanted) {
    return Uint32Array.from(cells.filter((_, k) => {
      const s = scene.station[cells[k - (k % size)]];
      return (!now.level || scene.level[s] === now.level) && wanted(scene.role[s]);
    }));
  }

  function buffered(target, data) {
    const buffer = gl.createBuffer();
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, data, gl.STATIC_DRAW);
    buffers.push(buffer);
    return buffer;
  }

  function build() {
    const chosen = controls.field.selectedIndex, field = scene.fields[chosen];
    const shot = scene.cases[controls.case.selectedIndex].shots[field.name];
    now = { shot, field, pose: scene.poses[shot.pose], level: controls.level.selectedIndex };
    if (!controls.scale.dataset.chosen) controls.scale.value = shot.scale;
    now.points = displaced(Number(controls.scale.value));
    now.marks = scene.marks[now.level];
    const { arrows, arrowLevels } = now.pose, { colours, triangles } = scene;
    now.arrows = arrows.filter((_, k) =>
      controls.loads?.checked && (!now.level || arrowLevels[Math.floor(k / 6)] === now.level));
    buffers.splice(0).forEach((buffer) => gl.deleteBuffer(buffer));
    const solid = buffered(gl.ARRAY_BUFFER, now.points);
    buffered(gl.ARRAY_BUFFER, Float32Array.from(scene.station, (_, v) => onLegend(fieldAt(chosen, v)) / shot.reach));
    gl.vertexAttribPointer(1, 1, gl.FLOAT, false, 0, 0);
    now.opposite = scene.swings ? displaced(-controls.scale.value) : now.points;
    if (scene.swings) buffered(gl.ARRAY_BUFFER, now.opposite);
    gl.vertexAttribPointer(2, 3, gl.FLOAT, false, 0, 0);
    const indexed = (mode, cells, colour, opacity) =>
      ({ mode, colour, opacity, points: solid, cells, index: buffered(gl.ELEMENT_ARRAY_BUFFER, cells) });
    const loose = (mode, points, colour) =>
      ({ mode, colour, points: buffered(gl.ARRAY_BUFFER, points), count: points.length / 3 });
    const isPainted = (role) => field.roles.includes(role);
    const isFaint = (role) => scene.faintRoles.includes(role) && !isPainted(role);
    layers = [
      indexed(gl.TRIANGLES, cellsWhere(triangles, 3, isPainted)),
      indexed(gl.TRIANGLES, cellsWhere(triangles, 3, (role) => !isPainted(role) && !isFaint(role)), colours.grey),
      indexed(gl.LINES, cellsWhere(scene.edges, 2, () => true), colours.ink, 0.7),
      indexed(gl.LINES, cellsWhere(scene.dashes, 2, () => field.ofShells), colours.ink),
      loose(gl.TRIANGLES, now.marks.supports, colours.support),
      loose(gl.LINES, now.marks.lines, colours.grid),
      loose(gl.LINES, now.arrows, colours.load),
      indexed(gl.TRIANGLES, cellsWhere(triangles, 3, isFaint), colours.grey, scene.faint),
    ];
    describe();
  }

  function element(tag, text, style = {}) {
    const made = document.createElement(tag);
    made.textContent = text;
    Object.assign(made.style, style);
    return made;
  }

  function describe() {
    const { shot, field } = now, stops = [], low = field.signed ? -1 : 0;
    for (let k = 4 * 127 * (low + 1); k < scene.ramp.length; k += 8) stops.push(`rgb(${scene.ramp.slice(k, k + 3)})`);
    byId("legend").replaceChildren(
      element("b", `${field.title}\n${field.unit}`),
      element("i", "", { background: `linear-gradient(to top, ${stops})` }),
      ...Array.from({ length: shot.ticks }, (_, k) => k / (shot.ticks - 1)).map((down) =>
        element("span", Number(((1 - (1 - low) * down) * shot.reach).toPrecision(3)), { top: `${100 * down}%` })),
    );
    byId("labels").replaceChildren(...now.marks.labels.map((label) => element("span", label)));
    byId("peak").textContent = shot.peak || "\u00a0";
    const more = scene.leftOut ? ` ${scene.leftOut} more cases are left out for their size.` : "";
    const help = "Drag to turn, with Shift to pan; scroll to zoom; click to read values.";
    byId("notes").textContent = `${shot.notes} ${help}${more}`;
    byId("reading").textContent = picked < 0 ? "" : reading(picked).join("\n");
  }

  function reading(v) {
    const s = scene.station[v], role = scene.role[s];
    const place = scene.origin.map((start, k) => Number((start + scene.centroids[3 * s + k]).toFixed(3)));
    const name = scene.parts[scene.part[s]];
    const values = scene.fields.map((field, k) => {
      if (!field.roles.includes(role)) return "";
      // No more decimals than the page holds.
      const decimals = Math.round(-Math.log10(now.pose.steps[6 + k] || 1));
      return `${field.title}: ${fieldAt(k, v).toFixed(Math.min(Math.max(decimals, 0), 20))} ${field.unit}`;
    });
    if (scene.fields.some(({ ofShells, roles }) => ofShells && roles.includes(role))) {
      values.push("Forces are those at the shell's centre.");
    }
    return [`${name} at (${place.slice(0, SLABS.includes(role) ? 2 : 3).join(", ")})`, ...values.filter(Boolean)];
  }

  function directions() {
    const [c, s] = [Math.cos(camera.around), Math.sin(camera.around)];
    const [level, rise] = [Math.cos(camera.above), Math.sin(camera.above)];
    return [[-s, c, 0], [-rise * c, -rise * s, level], [level * c, level * s, rise]];
  }

  // To pixels from the top left, and towards the eye.
  function projector() {
    const [right, up, eye] = directions(), pixels = canvas.clientHeight / camera.height;
    const [x, y] = [canvas.clientWidth / 2, canvas.clientHeight / 2];
    return (points, k) => {
      const p = camera.centre.map((centre, a) => points[3 * k + a] - centre);
      return [x + pixels * dot(p, right), y - pixels * dot(p, up), dot(p, eye)];
    };
  }

  function fit() {
    camera.around = Math.atan2(scene.view[1], scene.view[0]);
    camera.above = Math.asin(scene.view[2]);
    const axes = directions(), low = axes.map(() => Infinity), high = axes.map(() => -Infinity);
    const take = (points, k) => axes.forEach((axis, a) => {
      const at = dot([points[3 * k], points[3 * k + 1], points[3 * k + 2]], axis);
      [low[a], high[a]] = [Math.min(low[a], at), Math.max(high[a], at)];
    });
    for (const points of new Set([now.points, now.opposite])) {
      scene.station.forEach((s, v) => (!now.level || scene.level[s] === now.level) && take(points, v));
    }
    for (const points of [now.arrows, now.marks.supports, now.marks.lines, now.marks.places.flat()]) {
      for (let k = 0; k < points.length / 3; k++) take(points, k);
    }
    const [wide, tall] = [canvas.clientWidth || 800, canvas.clientHeight || 500];
    const legend = byId("legend").clientWidth, sizes = high.map((end, a) => end - low[a]);
    camera.height = 1.08 * Math.max(sizes[1], (sizes[0] * tall) / Math.max(wide - legend, 100));
    camera.depth = 20 * Math.hypot(...sizes);
    const middle = high.map((end, a) => (end + low[a]) / 2);
    middle[0] += ((legend / 2) * camera.height) / tall;
    camera.centre = [0, 1, 2].map((k) => dot(middle, axes.map((axis) => axis[k])));
  }

  function draw() {
    if (!canvas.clientHeight) return;
    const size = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    if (size[0] !== canvas.width || size[1] !== canvas.height) [canvas.width, canvas.height] = size;
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniform("turn"), false, directions().flat());
    gl.uniform3fv(uniform("centre"), camera.centre);
    const zoom = 2 / camera.height;
    gl.uniform3f(uniform("zoom"), (zoom * canvas.height) / canvas.width, zoom, -1 / camera.depth);
    gl.enableVertexAttribArray(0);
    for (const { mode, colour, opacity = 1, points, cells, index, count } of layers) {
      gl.bindBuffer(gl.ARRAY_BUFFER, points);
      gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
      colour ? gl.disableVertexAttribArray(1) : gl.enableVertexAttribArray(1);
      cells && scene.swings ? gl.enableVertexAttribArray(2) : gl.disableVertexAttribArray(2);
      gl.uniform1f(uniform("swing"), cells ? swing : 0);
      gl.uniform1i(uniform("painted"), !colour);
      gl.uniform1i(uniform("lit"), mode === gl.TRIANGLES);
      const rgb = [1, 3, 5].map((k) => parseInt((colour || "#000000").slice(k, k + 2), 16) / 255);
      gl.uniform4f(uniform("colour"), ...rgb, opacity);
      if (cells && cells.length) {
        gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, index);
        gl.drawElements(mode, cells.length, gl.UNSIGNED_INT, 0);
      } else if (count) {
        gl.drawArrays(mode, 0, count);
      }
    }
    const project = projector();
    now.marks.places.forEach((place, k) => {
      const [x, y] = project(place, 0);
      Object.assign(byId("labels").children[k].style, { left: `${x}px`, top: `${y}px` });
    });
    viewer.dataset.state = "drawn";
  }

  function pick(x, y) {
    const project = projector(), seen = Array.from(scene.station, (_, v) => project(now.points, v));
    const area = (p, q) => (p[0] - x) * (q[1] - y) - (p[1] - y) * (q[0] - x);
    let nearest = -Infinity;
    picked = -1;
    for (const { cells } of layers.slice(0, 2)) {
      for (let k = 0; k < cells.length; k += 3) {
        const [a, b, c] = [seen[cells[k]], seen[cells[k + 1]], seen[cells[k + 2]]];
        const areas = [area(b, c), area(c, a), area(a, b)], whole = areas[0] + areas[1] + areas[2];
        const shares = areas.map((part) => part / whole), depth = dot(shares, [a[2], b[2], c[2]]);
        if (Math.min(...shares) >= 0 && depth > nearest) {
          nearest = depth;
          picked = cells[k + shares.indexOf(Math.max(...shares))];
        }
      }
    }
    describe();
    draw();
  }

  let dragged = null;
  canvas.onpointerdown = (event) => {
    dragged = 0;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = ({ movementX: dx, movementY: dy, shiftKey, buttons }) => {
    if (dragged === null) return;
    dragged += Math.abs(dx) + Math.abs(dy);
    if (shiftKey || buttons > 1) {
      const [right, up] = directions(), step = camera.height / canvas.clientHeight;
      camera.centre = camera.centre.map((at, k) => at + step * (dy * up[k] - dx * right[k]));
    } else {
      camera.around -= dx / 150;
      camera.above = Math.min(Math.max(camera.above + dy / 150, -Math.PI / 2), Math.PI / 2);
    }
    draw();
  };
  canvas.onpointerup = (event) => {
    if (dragged !== null && dragged < 4) pick(event.offsetX, event.offsetY);
    dragged = null;
  };
  canvas.oncontextmenu = form.onsubmit = (event) => event.preventDefault();
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.height *= Math.exp(Math.sign(event.deltaY) / 8);
    draw();
  }, { passive: false });

  function restart() {
    picked = -1;
    build();
    fit();
    draw();
  }
  form.onchange = ({ target }) => {
    if (target === controls.level) return restart();
    if (target === controls.scale) target.dataset.chosen = target.value;
    build();
    draw();
  };
  controls.again.onclick = () => {
    controls.scale.dataset.chosen = "";
    restart();
  };

  const { start } = scene;
  for (const [select, names, index] of [
    [controls.case, scene.cases.map(({ name }) => name), start.case],
    [controls.field, scene.fields.map(({ title }) => title), scene.fields.findIndex(({ name }) => name === start.field)],
    [controls.level, scene.marks.map((_, level) => level || "all"), start.level || 0],
  ]) {
    select.replaceChildren(...names.map((name) => element("option", name)));
    select.selectedIndex = index;
  }
  controls.level.parentElement.hidden = scene.marks.length <= 2;
  if (!scene.moves) for (const name of ["case", "field", "scale", "loads"]) controls[name].parentElement.hidden = true;
  if (start.scale !== null) controls.scale.dataset.chosen = controls.scale.value = start.scale;
  restart();
  new ResizeObserver(draw).observe(canvas);

  // A mode swings from its shape to the opposite one and back in two seconds, whatever its period.
  function animate(time) {
    const next = controls.animate.checked ? (1 - Math.cos((Math.PI * time) / 1000)) / 2 : 0;
    if (next !== swing) {
      swing = next;
      draw();
    }
    requestAnimationFrame(animate);
  }
  if (scene.swings) {
    controls.animate.checked = !matchMedia("(prefers-reduced-motion: reduce)").matches;
    requestAnimationFrame(animate);
  }
})();
