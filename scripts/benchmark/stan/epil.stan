data { int N; int J; int y[N]; matrix[N, 6] x; int g[N]; int centred; }
parameters { vector[6] beta; real<lower=0> tau; vector[J] z; }
model {
  vector[J] effect = centred ? z : tau * z;
  beta ~ normal(0, 2.5);
  tau ~ normal(0, 1);
  if (centred) z ~ normal(0, tau); else z ~ std_normal();
  y ~ poisson_log(x * beta + effect[g]);
}
