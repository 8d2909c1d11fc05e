=obj= 13.519179209377235
# This assignment is not feasible.
night crew[0] 2
night crew[1] 1
café "Zoë" 1
#fuel 3.9232831624910625
x5 4
__proto__ 1
