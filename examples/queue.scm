; A queue of jobs in mutable pairs, and a vector that counts them by their priority.
; The two queues share `enqueue!`, so 0-CFA mixes the jobs with the names.
(define (make-queue) (cons '() '()))
(define (enqueue! queue item)
  (let ((cell (list item)) (last (cdr queue)))
    (if (pair? last) (set-cdr! last cell) (set-car! queue cell))
    (set-cdr! queue cell)))

(define jobs (make-queue))
(define names (make-queue))
(enqueue! jobs (random 3))
(enqueue! names 'backup)
(enqueue! jobs 2)

(define counts (make-vector 3 0))
(for-each (lambda (job) (vector-set! counts job (+ (vector-ref counts job) 1))) (car jobs))
(vector-ref counts 2)
