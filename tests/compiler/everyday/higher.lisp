(defun range (n) (let (l) (dotimes (i n (nreverse l)) (push i l))))
(defun sum-odd-squares (l) (reduce #'+ (mapcar (lambda (x) (* x x)) (remove-if #'evenp l))))
(defun run (n) (let ((l (range 100)) (r 0)) (dotimes (i n r) (setq r (sum-odd-squares l)))))
(run 20)
