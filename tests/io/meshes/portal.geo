// The source of the portal_*.msh files: gmsh -1 portal.geo -format msh41 (msh22; -bin; -order 2)
Point(1) = {0, 0, 0};
Point(2) = {0, 0, 3};
Point(3) = {6, 0, 3};
Point(4) = {6, 0, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {4, 3};
Transfinite Curve{1, 3} = 2;
Transfinite Curve{2} = 3;

// Tags repeat between dimensions, and the beam is in two groups.
Physical Point("feet", 1) = {1, 4};
Physical Point("knee", 2) = {2};
Physical Curve("column", 1) = {1, 3};
Physical Curve("roof", 2) = {2};
Physical Curve("beam", 3) = {2};
