# Runs one of the models in stan/ and prints its effective draws a second, for programs.csx.
#   Rscript programs.R NAME DATA [DRAWS]
#   Rscript programs.R NAME              only compiles it
# Stan runs one chain on each core. Times cover warm-up and sampling, and not loading R, reading the data or compiling. A grouped model
# is run both centred and not, and the better rate counts. The compiled program is kept in the system's folder for temporary files.
arguments <- commandArgs(trailingOnly = TRUE)
name <- arguments[1]
suppressMessages(library(rstan))
source <- file.path(dirname(sub("--file=", "", grep("^--file=", commandArgs(), value = TRUE))), "stan", paste0(name, ".stan"))
cache <- file.path(dirname(tempdir()), paste0("sbs-", name, "-", tools::md5sum(source), ".rds"))
if (!file.exists(cache)) {
  # Debian's rstan finds Boost only if it is told where.
  boost <- if (dir.exists("/usr/include/boost")) "/usr/include"
  saveRDS(stan_model(model_code = paste(readLines(source), collapse = "\n"), boost_lib = boost), cache)
}
if (length(arguments) == 1) quit()

if (name %in% c("radon", "epil", "sleepstudy")) {
  table <- read.csv(file.path(arguments[2], "regression", paste0(name, ".csv")))
  group <- as.integer(factor(table[[ncol(table)]]))
  x <- if (name == "epil") model.matrix(~ lbase * treated + lage + v4, table) else table[[2]]
  forms <- lapply(0:1, function(centred) list(N = nrow(table), J = max(group), y = table[[1]], x = x, g = group, centred = centred))
} else {
  data <- jsonlite::fromJSON(file.path(arguments[2], "posteriors", paste0(name, ".json")))$data
  forms <- list(modifyList(list(N = max(lengths(data))), data))
}

# The values that count are those that have a reference.
rate <- function(data) {
  cores <- parallel::detectCores()
  draws <- if (length(arguments) > 2) as.integer(arguments[3]) else 5000
  fit <- suppressWarnings(sampling(readRDS(cache), data, chains = cores, cores = cores, warmup = 1000, iter = 1000 + draws,
                                   seed = 1, refresh = 0))
  figures <- summary(fit)$summary
  figures <- figures[!grepl("^(z\\[|root\\[|lp__)", rownames(figures)), ]
  message(name, ": means ", paste(signif(head(figures[, "mean"], 8), 4), collapse = " "))
  if (!isTRUE(all(figures[, "Rhat"] < 1.1))) return(NA)
  1 / mean(1 / figures[, "n_eff"]) / max(rowSums(get_elapsed_time(fit)))
}
rates <- sapply(forms, rate)
stopifnot("Stan's chains did not converge, so there is no rate to compare with" = any(!is.na(rates)))
cat("rate\t", format(max(rates, na.rm = TRUE), digits = 8), "\n", sep = "")
