data { int N; int J; vector[N] y; vector[N] x; int g[N]; int centred; }
parameters { vector[2] beta; real<lower=0> tau; real<lower=0> sigma; vector[J] z; }
model {
  vector[J] level = centred ? z : beta[1] + tau * z;
  beta ~ normal(0, 10);
  tau ~ normal(0, 1);
  sigma ~ normal(0, 1);
  if (centred) z ~ normal(beta[1], tau); else z ~ std_normal();
  y ~ normal(level[g] + beta[2] * x, sigma);
}
