dnl What this part needs.
