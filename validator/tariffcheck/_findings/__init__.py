"""An evaluated filing to its report: findings in words, what was not checked, and the verdict."""
