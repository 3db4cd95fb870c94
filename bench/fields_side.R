# Prints the seconds of a GCV fit, its degrees of freedom, and the seconds for a million cells.
suppressMessages(library(fields))
s <- read.csv(commandArgs(TRUE)[1])
fitting <- system.time(
  fit <- Tps(cbind(s$x, s$y) / 1000, s$value, weights = s$weight, scale.type = "unscaled", give.warnings = FALSE)
)
cells <- as.matrix(expand.grid(seq(0, 1000, length.out = 200), seq(0, 1000, length.out = 100)))
predicting <- system.time(predict(fit, cells))
cat(fitting[["elapsed"]], fit$eff.df, predicting[["elapsed"]] * 1e6 / nrow(cells), "\n")
