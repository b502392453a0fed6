(let ((calls 0))
  (defun ack (m n) (incf calls) (cond ((zerop m) (1+ n)) ((zerop n) (ack (1- m) 1)) (t (ack (1- m) (ack m (1- n))))))
  (defun calls () calls))
(list (ack 3 4) (calls))
