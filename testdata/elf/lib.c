// A library whose functions reach each other through relocations.
int Java_com_acme_Native_one(void) { return 1; }
int Java_com_acme_Native_two(void) { return 2; }
int helper_a(void) { return 3; }
int helper_b(void) { return 4; }
extern int imported(void);
int (*table[])(void) = {Java_com_acme_Native_one, helper_b, imported};
int sum(void) { return Java_com_acme_Native_two() + helper_a() + imported(); }
