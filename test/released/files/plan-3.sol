=obj= 13.096555024197583
# This assignment is not feasible.
night crew[0] 3
night crew[1] 1
café "Zoë" 1
#fuel 5.613779903209666
x5 5
