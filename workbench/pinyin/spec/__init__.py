"""The specifications as they are written: the steps for each subfield, MXTXT, IsWadeGiles and JK."""
