; Both calls reach `id` through one call in `wrap`. The value is #f.
; 0-CFA and 1-CFA find {#t, #f}. 2-CFA also sees who called `wrap`, and finds #f.
(define (id x) x)
(define (wrap y) (id y))

(wrap #t)
(wrap #f)
