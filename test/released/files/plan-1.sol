=obj= 18.750000115997263
night crew[0] 3
night crew[1] 4
night crew[2] 1
café "Zoë" 1
#fuel 1.0000001546630164
x5 3
