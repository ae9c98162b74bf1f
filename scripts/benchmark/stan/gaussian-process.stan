data { int N; real x[N]; int k[N]; }
parameters { real<lower=0> rho; real<lower=0> alpha; vector[N] z; }
transformed parameters { vector[N] f = cholesky_decompose(cov_exp_quad(x, alpha, rho) + diag_matrix(rep_vector(1e-10, N))) * z; }
model {
  rho ~ gamma(25, 4);
  alpha ~ normal(0, 2);
  z ~ std_normal();
  k ~ poisson_log(f);
}
