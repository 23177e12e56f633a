; Compiles two expressions to closures. Each closure captures others, and one `lambda` serves for numbers and for truths.
(define (literal value) (lambda (x) value))
(define (variable) (lambda (x) x))
(define (operator f) (lambda (left right) (lambda (x) (f (left x) (right x)))))
(define (build make left right) (make left right))

(define next (build (operator +) (variable) (literal 1)))
(define unset? (build (operator eq?) (variable) (literal #f)))
(next 41)
(unset? #f)
