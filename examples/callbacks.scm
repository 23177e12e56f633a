; Each call of `compose` makes a closure of the same lambda. The value is #t.
; 0-CFA merges what they capture, so it fears that `add1` is given a boolean. 1-CFA raises no alarm.
(define (compose f g)
  (lambda (x) (f (g x))))

(define (double n) (* 2 n))
(define next-odd (compose add1 double))
(define nonzero? (compose not zero?))

(nonzero? (next-odd 20))
