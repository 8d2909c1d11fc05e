=obj= 24022.250798742312
x[0] 1
x[2] 2
x[3] 3
on[1] 1
on[2] 1
on[3] 1
size 9
level 4.3842316967827415
free count -3
free amount 2.554093843583992
debt -2.934430542837098
stock -1
