# Holds the maximised log likelihood and BIC of `sbs lca` against poLCA's best of 20 restarts.
#   Rscript scripts/check-polca.R DATA COMMAND...     DATA is the folder of reference data, and COMMAND runs sbs
# It needs the packages poLCA and jsonlite.
suppressMessages(library(poLCA))
arguments <- commandArgs(trailingOnly = TRUE)
set.seed(1)

compare <- function(survey, count, groups, covariate = NULL) {
  path <- file.path(arguments[1], "lca", paste0(survey, ".csv"))
  data <- read.csv(path)
  items <- names(data)[seq_len(count)]
  data[items] <- lapply(data[items], function(answers) as.integer(factor(answers)))
  formula <- as.formula(sprintf("cbind(%s) ~ %s", paste(items, collapse = ", "), if (is.null(covariate)) "1" else covariate))
  options <- c("--items", paste(items, collapse = ","), if (!is.null(covariate)) c("--covariates", covariate),
               "--groups", sprintf("%d-%d", min(groups), max(groups)), "--particles", "50", "--replicates", "2", "--seed", "1", "--json")
  printed <- system2(arguments[2], c(arguments[-(1:2)], "lca", shQuote(path), options), stdout = TRUE, stderr = FALSE)
  ours <- jsonlite::fromJSON(printed)$models
  theirs <- lapply(groups, function(g) poLCA(formula, data, g, maxiter = 3000, nrep = 20, na.rm = FALSE, verbose = FALSE, calc.se = FALSE))
  data.frame(survey, covariate = paste0("", covariate), groups, sbs = ours$maxLogLikelihood, poLCA = sapply(theirs, `[[`, "llik"),
             sbsBic = ours$bic, poLCABic = sapply(theirs, `[[`, "bic"))
}

results <- rbind(
  compare("cheating", 4, 2:3), compare("cheating", 4, 2, "gpa"), compare("election", 12, 2:6), compare("election", 12, 3, "party"))
print(results, digits = 9, row.names = FALSE)
stopifnot(results$sbs >= results$poLCA - 0.01, abs(results$sbsBic + 2 * results$sbs - results$poLCABic - 2 * results$poLCA) < 0.01)
