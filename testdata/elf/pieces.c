/* Compilers put these short prefixes into instructions, and leave the strings out. */
void find(char *name, const char *rest);

void eight_bytes(void) {
  char name[64];
  __builtin_memcpy(name, "org/lib/", 8);
  find(name, "Result");
}

void seven_bytes(void) {
  char name[64];
  __builtin_memcpy(name, "io/xyz/", 7);
  find(name, "Result");
}
