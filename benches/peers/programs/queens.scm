(define (safe? column distance placed)
  (or (null? placed)
      (and (not (= (car placed) column))
           (not (= (abs (- (car placed) column)) distance))
           (safe? column (+ distance 1) (cdr placed)))))

(define (solutions size row placed)
  (if (= row size)
      1
      (do ((column 0 (+ column 1))
           (count 0 (if (safe? column 1 placed)
                        (+ count (solutions size (+ row 1) (cons column placed)))
                        count)))
          ((= column size) count))))

(write (solutions 10 0 '()))
