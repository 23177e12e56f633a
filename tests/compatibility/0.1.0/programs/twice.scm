(define (twice f x) (f (f x)))
(twice (lambda (y) y) twice)
