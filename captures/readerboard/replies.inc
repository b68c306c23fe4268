# Replies to ? with no sequence: with every LED dark, and with only L0 lit.

when     draft1: define IDLE "L00000000F0XS0X\n"
when     draft2 draft3 readerboard: define IDLE "L________$FS_$SS_$\n"
when     draft2 draft3 busylight: define IDLE "L_______$FS_$SS_$\n"
when     fw2 readerboard: define IDLE "L0________$FS_$SS_$\n"
when     fw2 busylight: define IDLE "L0_______$FS_$SS_$\n"
when     busylight1: define IDLE "L0000000F0XS0X\n"

when     draft1: define FIRST_LIT "L10000000F0XS0X\n"
when     draft2 draft3 readerboard: define FIRST_LIT "LW_______$FS_$SS_$\n"
when     draft2 draft3 busylight: define FIRST_LIT "LG______$FS_$SS_$\n"
when     fw2 readerboard: define FIRST_LIT "L0G_______$FS_$SS_$\n"
when     fw2 busylight: define FIRST_LIT "L0G______$FS_$SS_$\n"
when     busylight1: define FIRST_LIT "L1000000F0XS0X\n"
