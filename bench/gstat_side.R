# Writes each contest's gauges, and those held back with gstat's ordinary kriging of them.
suppressMessages({ library(sp); library(gstat) })

contest <- function(name, given, held) {
  write.csv(cbind(id = seq_len(nrow(given)), given), paste0(name, ".csv"), row.names = FALSE)
  model <- fit.variogram(variogram(value ~ 1, ~ x + y, given), vgm(c("Sph", "Exp")))
  held$gstat <- krige(value ~ 1, ~ x + y, given, held, model, debug.level = 0)$var1.pred
  write.csv(held, paste0(name, "-held.csv"), row.names = FALSE)
}

data(sic97)
rain <- function(points) data.frame(x = points@coords[, 1], y = points@coords[, 2], value = points$rainfall)
contest("sic97", rain(sic_obs), rain(sic_full[!(sic_full$ID %in% sic_obs$ID), ]))

data(sic2004)
dose <- function(table) data.frame(x = table$x, y = table$y, value = table$dayx)
contest("sic2004", dose(sic.val), dose(sic.test))
