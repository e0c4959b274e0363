# Rscript mice.R IN OUT DRAWS: writes R's mice-cart imputations in the long layout, and prints the CPU seconds taken.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages({ library(mice); library(rpart) })
data <- read.csv(arguments[1])
taken <- system.time(
  result <- mice(data, m = as.integer(arguments[3]), maxit = 5, method = "cart", seed = 1, printFlag = FALSE)
)
write.table(complete(result, "long")[names(data)], arguments[2], sep = ",", row.names = FALSE, col.names = FALSE)
cat(taken[["user.self"]] + taken[["sys.self"]])
