/* errno, where glibc's header has made a call of it. The built-in header makes it a variable. */
static int stored_errno;

/* The library may have set it at any time. */
int *__errno_location(void) {
  stored_errno = __roughly(stored_errno);
  return &stored_errno;
}

void __set_errno(int number) {
  stored_errno = __assign_errno(number);
}
