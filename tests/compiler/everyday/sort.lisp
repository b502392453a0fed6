(defun randoms (n) (let (l) (dotimes (i n l) (push (random 1000) l))))
(defun sorted-p (l) (or (null (cdr l)) (and (<= (first l) (second l)) (sorted-p (rest l)))))
(defun run (n) (sorted-p (sort (randoms n) #'<)))
(run 500)
