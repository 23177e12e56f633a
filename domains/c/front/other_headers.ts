/** The built-in headers that have only a part of the real ones, and those of other verifiers. */
import { declares, defines, includes, type Model, structure } from "./header_text.ts";

function clam(): string {
  const exact = [8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]);
  return includes("stdbool.h stddef.h stdint.h") +
    ["bool", "int", "size_t", ...exact].map((type) => declares(type, `nd_${type}`, "void")).join("");
}

/** A program may hold code for threads, which is refused if a run can start one. */
function pthread({ bits }: Model): string {
  const words = (name: string, wide: number, narrow: number): string =>
    structure(`pthread_${name}_t`, `long __words[${bits === 64 ? wide : narrow}]`);
  return includes("time.h") + "typedef unsigned long pthread_t;\n" + words("attr", 7, 9) + words("mutex", 5, 6) +
    words("cond", 6, 12) + structure("pthread_mutexattr_t", "int __word") +
    structure("pthread_condattr_t", "int __word") +
    defines("PTHREAD_MUTEX_INITIALIZER { { 0 } }; PTHREAD_COND_INITIALIZER { { 0 } }") +
    `int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    int pthread_join(pthread_t, void **), pthread_detach(pthread_t); _Noreturn void pthread_exit(void *);
    int pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *);
    int pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *);
    int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *); pthread_t pthread_self(void);
    ` + declares("int", "lock trylock unlock destroy".replace(/\w+/g, "pthread_mutex_$&"), "pthread_mutex_t *") +
    declares("int", "signal broadcast destroy".replace(/\w+/g, "pthread_cond_$&"), "pthread_cond_t *");
}

/** The same, for the threads of ISO C. */
function threads({ bits }: Model): string {
  return includes("time.h") + structure("mtx_t", `long __words[${bits === 64 ? 5 : 6}]`) +
    structure("cnd_t", "long long __words[6]") + defines("thread_local _Thread_local") +
    `typedef unsigned long thrd_t; typedef int (*thrd_start_t)(void *);
    enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout, mtx_plain = 0, mtx_recursive, mtx_timed };
    int thrd_create(thrd_t *, thrd_start_t, void *), thrd_join(thrd_t, int *), thrd_detach(thrd_t);
    int mtx_init(mtx_t *, int), mtx_lock(mtx_t *), mtx_trylock(mtx_t *), mtx_unlock(mtx_t *);
    int cnd_init(cnd_t *), cnd_signal(cnd_t *), cnd_broadcast(cnd_t *), cnd_wait(cnd_t *, mtx_t *);
    void mtx_destroy(mtx_t *), cnd_destroy(cnd_t *); _Noreturn void thrd_exit(int);
    `;
}

/** The text of each header, made when it is asked for. */
export const OTHER_HEADERS: ReadonlyMap<string, (model: Model) => string> = new Map(Object.entries({
  "alloca.h": () => includes("stddef.h") + "void *alloca(size_t);\n",
  "malloc.h": () => includes("stdlib.h"),
  "memory.h": () => includes("string.h"),
  "pthread.h": pthread,
  "strings.h": () => includes("string.h") + "void bzero(void *, size_t); int ffs(int);\n",
  "sys/time.h": () =>
    includes("time.h") +
    "struct timeval { time_t tv_sec; long tv_usec; };\nint gettimeofday(struct timeval *, void *);\n",
  "sys/types.h": () =>
    includes("stddef.h") +
    "typedef __PTRDIFF_TYPE__ ssize_t; typedef long off_t; typedef int pid_t; typedef unsigned uint;",
  "threads.h": threads,
  "unistd.h": () =>
    includes("sys/types.h") + defines("STDIN_FILENO 0; STDOUT_FILENO 1; STDERR_FILENO 2") +
    "unsigned sleep(unsigned); int usleep(unsigned); pid_t getpid(void); _Noreturn void _exit(int);\n" +
    "ssize_t read(int, void *, size_t), write(int, const void *, size_t); int close(int);\n",
  "seahorn/seahorn.h": () => includes("stdbool.h"),
  "clam/clam.h": clam,
  "ikos/analyzer/intrinsic.h": () => includes("stddef.h stdint.h"),
  "goblint.h": () => "",
  "__fc_builtin.h": () => includes("stddef.h") + "extern volatile int Frama_C_entropy_source;",
}));
