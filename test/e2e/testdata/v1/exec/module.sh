scale=1
