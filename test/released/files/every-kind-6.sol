=obj= 24014.25
x[0] 1
x[1] 2
x[2] 3
on[0] 1
on[1] 1
size 4
stock 1
