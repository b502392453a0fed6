(defun sum-to (n total) (if (= n 0) total (sum-to (- n 1) (+ total (* n 7)))))
(defun sum-squares (n) (let ((sum 0)) (dotimes (i n sum) (incf sum (* i i)))))
(sum-to 8000 0)
(sum-squares 1800)
