# fw2 is showing an error, so it has obeyed no LED command since.
check    strober.running yes
check    strober.sequence 3 4
