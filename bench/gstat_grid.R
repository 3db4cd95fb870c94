# Prints the seconds of ordinary kriging onto 500 x 500 cells, scaled from every 25th of them, and
# writes those cells' estimates and then their variances. The variogram is given.
suppressMessages({ library(sp); library(gstat) })
arguments <- commandArgs(TRUE)
given <- as.numeric(arguments[2:4])
along <- (seq_len(500) - 0.5) * 2000
cells <- expand.grid(x = along, y = rev(along))[seq(1, 250000, by = 25), ]
model <- vgm(given[1], "Exp", given[2], given[3])
timing <- system.time(
  found <- krige(value ~ 1, ~ x + y, read.csv(arguments[1]), cells, model, debug.level = 0)
)
writeBin(c(found$var1.pred, found$var1.var), "theirs.f32", size = 4)
cat(timing[["elapsed"]] * 25, "\n")
