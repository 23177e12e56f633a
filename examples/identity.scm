; One procedure, called from two places. The value is 7.
; 0-CFA merges the calls, so it fears that `+` is given #t. 1-CFA keeps them apart, and finds [7, 7].
(define (id x) x)

(if (id #t)
    (+ (id 3) 4)
    'never)
