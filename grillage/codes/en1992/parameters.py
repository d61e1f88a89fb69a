"""The nationally determined parameters, with their recommended values."""

from grillage.codes.code import Parameter
from grillage.codes.en1992.combinations import combination_choices

CHOICES = {
    "gamma_c": Parameter(1.5, 1.0, 2.0, "2.4.2.4"),
    "gamma_s": Parameter(1.15, 1.0, 1.5, "2.4.2.4"),
    "alpha_cc": Parameter(1.0, 0.8, 1.0, "3.1.6"),
    "alpha_ct": Parameter(1.0, 0.6, 1.0, "3.1.6"),
    "k1_redistribution": Parameter(0.44, 0.3, 0.7, "5.5(4), k1"),
    "k2_redistribution": Parameter(1.25, 0.9, 1.5, "5.5(4), k2 over (0.6 + 0.0014 / eps_cu2)"),
    "k3_redistribution": Parameter(0.54, 0.3, 0.75, "5.5(4), k3"),
    "k4_redistribution": Parameter(1.25, 0.9, 1.5, "5.5(4), k4 over (0.6 + 0.0014 / eps_cu2)"),
    "C_Rd_c_times_gamma_c": Parameter(0.18, 0.1, 0.2, "6.2.2, before it is divided by gamma_c"),
    "v_min_coefficient": Parameter(0.035, 0.02, 0.06, "6.2.2, the coefficient in (6.3N)"),
    "nu_coefficient": Parameter(0.6, 0.4, 0.8, "6.2.2(6), the coefficient in (6.6N)"),
    "nu_1": Parameter(0.0, 0.0, 0.8, "6.2.3(3); 0 stands for nu"),
    "cot_theta_min": Parameter(1.0, 0.5, 1.5, "6.2.3(2)"),
    "cot_theta_max": Parameter(2.5, 1.0, 3.0, "6.2.3(2)"),
    "cot_theta_f_max": Parameter(2.0, 1.0, 2.5, "6.2.4(4), for a flange in compression"),
    "k_flange": Parameter(0.4, 0.0, 1.0, "6.2.4(6)"),
    "k1_spacing": Parameter(1.0, 1.0, 2.0, "8.2(2), the clear gap in diameters of bar"),
    "k2_spacing": Parameter(5.0, 0.0, 15.0, "8.2(2), in millimetres"),
    "As_min_coefficient": Parameter(0.26, 0.0, 0.5, "9.2.1.1(1), the coefficient in (9.1N)"),
    "rho_min": Parameter(0.0013, 0.0005, 0.004, "9.2.1.1(1), the least ratio in (9.1N)"),
    "As_max_over_Ac": Parameter(0.04, 0.02, 0.08, "9.2.1.1(3), as a share of Ac"),
    "beta_1": Parameter(0.15, 0.0, 0.5, "9.2.1.2(1), the share of the span's moment at an end"),
    "rho_w_min_coefficient": Parameter(0.08, 0.04, 0.2, "9.2.2(5), the coefficient in (9.5N)"),
    "s_l_max_over_d": Parameter(0.75, 0.25, 1.0, "9.2.2(6), as a share of d"),
    "s_t_max_over_d": Parameter(0.75, 0.25, 1.5, "9.2.2(8), as a share of d"),
    "punching_v_max_coefficient": Parameter(0.4, 0.2, 0.5, "6.4.5(3), as a share of nu fcd"),
    "punching_k_max": Parameter(1.5, 1.0, 2.5, "6.4.5(1)"),
    "punching_k_out": Parameter(1.5, 1.0, 2.0, "6.4.5(4)"),
    **{name: Parameter(*choice) for name, choice in combination_choices().items()},
}
