; Lists, recursion and assignment. The value is 3.
; The test `null?` shows that `car` and `cdr` are safe, and widening gives the count [0, +∞].
(define (for-each-item action items)
  (unless (null? items)
    (action (car items))
    (for-each-item action (cdr items))))

(define count 0)
(for-each-item (lambda (n) (when (odd? n) (set! count (+ count 1))))
               '(1 2 3 4 5))
count
