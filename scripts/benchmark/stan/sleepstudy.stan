data { int N; int J; vector[N] y; vector[N] x; int g[N]; int centred; }
parameters { vector[2] beta; vector<lower=0>[2] tau; cholesky_factor_corr[2] root; real<lower=0> sigma; matrix[2, J] z; }
model {
  matrix[2, 2] spread = diag_pre_multiply(tau, root);
  matrix[J, 2] line = (centred ? z : rep_matrix(beta, J) + spread * z)';
  beta ~ normal(0, 300);
  tau ~ normal(0, 50);
  root ~ lkj_corr_cholesky(1);
  sigma ~ normal(0, 50);
  to_vector(centred ? mdivide_left_tri_low(spread, z - rep_matrix(beta, J)) : z) ~ std_normal();
  if (centred) target += -J * sum(log(diagonal(spread)));
  y ~ normal(line[g, 1] + line[g, 2] .* x, sigma);
}
generated quantities { real rho = root[2, 1]; }
