(defun average (&rest xs) (/ (apply #'+ xs) (length xs)))
(defun clamp (x &key (low 0) (high 100)) (max low (min x high)))
(defun run (n) (let ((s 0)) (dotimes (i n s) (incf s (clamp (average i 10 20 30) :high 200)))))
(run 1500)
