# Two full-width pictures that differ in every column: a zigzag and a row of ramps.

define   OLD_PICTURE "0102040810204080402010080402"*4 "0102040810204080"
define   NEW_PICTURE "0080c0e0f0f8fcfeff"*7 "00"
