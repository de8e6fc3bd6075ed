/* Declared by hand, so that the mutator's parser sees no system header. */
int scanf(const char *, ...);
int printf(const char *, ...);
long min(long a, long b);
long max(long a, long b);
void solve(void);
