/* What every file of the library starts with.

   Each call of a function here gets its own copy of it, which stands at that call. Counters are unsigned, so that no
   proof assumes anything of them. Where C leaves a result open, it is an input, and a run first tries glibc's.

   front/library_intrinsics.ts gives these their meaning:
     __allocate(size)              a new object or null, whose layout is guessed from the user's call
     __allocate_unseen(size)       the same, which reports leave out
     __scratch(size)               that again, but never null
     __lent_string(size)           that again, with 0 in its last byte; the program may neither change nor free it
     __extent(p)                   the size of the object that p points into
     __byte(p)                     the byte there, which is not checked: it must be one that strnlen has passed or found
     __transfer(to, from, n)       memcpy, from such bytes
     __put_bytes(to, from, n)      the same, into an object that has just been made large enough
     __put_zero(p)                 writes a byte 0 into such an object
     __between(low, high)          any size_t from low to high, as an input
     __usually(value, low, high)   any int between two constants; a run first tries the value
     __roughly(value)              any value of its type; a run first tries this one
     __require(condition, "what")  states an assumption, unless the analysis shows that the condition holds
     __assign_errno(number)        sets the errno of the built-in header, and gives the number
     __print("%d", value)          writes to the output
     __formatted("%d", value, i)   the byte i of that text, or at LENGTH its length
   A directive such as "%*d" takes a precision, a width and flags as three more arguments. An empty one stands for
   that of the literal format which the copy was made for. */
typedef __SIZE_TYPE__ size_t;
typedef unsigned long long widest_t;

#define NULL ((void *)0)
#define EOF (-1)
#define LENGTH (-1)
#define NO_LIMIT __SIZE_MAX__
#define MIN(a, b) ((a) < (b) ? (a) : (b))

void *memcpy(void *, const void *, size_t), *memset(void *, int, size_t), free(void *);
size_t strlen(const char *), strnlen(const char *, size_t);

/* The byte i of a string whose length has been measured, and a copy of the first n. */
#define BYTE(s, i) __byte((const char *)(s) + (i))
#define TRANSFER(to, s, n) __transfer(to, s, n)

#define IS_SPACE(c) ((c) == ' ' || ((c) >= '\t' && (c) <= '\r'))
#define IS_DIGIT(c) ((c) >= '0' && (c) <= '9')
#define LOWER(c) ((c) >= 'A' && (c) <= 'Z' ? (c) | 32 : (c))
