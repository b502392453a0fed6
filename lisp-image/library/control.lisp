;;; Choosing, binding and repeating.

(defmacro when (test &body body)
  `(if ,test (progn ,@body)))

(defmacro unless (test &body body)
  `(if ,test nil ,@body))

;; (case x (key e ...) ((key ...) e ...) (otherwise e ...))
(defmacro case (form &body clauses)
  `(let ((%chosen ,form))
     (cond ,@(mapcar '%case-clause clauses))))

(defun %case-clause (clause)
  (let ((keys (car clause)))
    `(,(cond ((member keys '(t OTHERWISE)) t)
             ((listp keys) `(member %chosen ',keys))
             (t `(eq %chosen ',keys)))
      (progn ,@(cdr clause)))))

;; As CASE, but it is an error if no clause fits.
(defmacro ecase (form &body clauses)
  `(case ,form ,@clauses (t (%fail "NO CLAUSE FOR THE KEY -" %chosen))))

;; As LET, but each binding sees those before it.
(defmacro let* (bindings &body body)
  (if (cdr bindings)
      `(let (,(car bindings)) (let* ,(cdr bindings) ,@body))
      `(let ,bindings ,@body)))

(defmacro destructuring-bind (pattern form &body body)
  `(apply (lambda ,pattern ,@body) ,form))

;; A local function is a variable that holds a closure.
(defmacro flet (definitions &body body)
  `(let ,(mapcar '%local-function definitions) ,@body))

;; As FLET, but the functions can call themselves and each other.
(defmacro labels (definitions &body body)
  `(let ,(mapcar 'car definitions)
     ,@(mapcar (lambda (each) `(setq ,@(%local-function each))) definitions)
     ,@body))

(defun %local-function (definition)
  (destructuring-bind (name parameters &body body) definition
    `(,name (lambda ,parameters ,@(%body name body)))))

(defmacro prog1 (form &body body)
  `(let ((%first ,form)) ,@body %first))

(defun prog2/n (skipped value &rest others) value)

;; As SETQ, but all the values are found before any variable is set.
(defmacro psetq (&optional name form &rest others)
  (if name
      `(progn (setq ,name ,(if others `(prog1 ,form (psetq ,@others)) form))
              nil)))

(defmacro dotimes ((name times &optional result) &body body)
  `(prog ((%times ,times) (,name 0))
    %again
     (if (lessp ,name %times) nil (return ,result))
     ,@body
     (setq ,name (add1 ,name))
     (go %again)))

(defmacro dolist ((name items &optional result) &body body)
  `(prog ((%items ,items))
    %again
     (if %items nil (return (let (,name) ,result)))
     (let ((,name (car %items))) ,@body)
     (setq %items (cdr %items))
     (go %again)))

;; (do ((name first next) ...) (finished result ...) statement ...)
(defmacro do (variables ending &body body)
  (%do 'let (lambda (steps) `((psetq ,@steps))) variables ending body))

;; As DO, but the variables are bound and stepped one after another.
(defmacro do* (variables ending &body body)
  (%do 'let* (lambda (steps) (if steps `((setq ,@steps)))) variables ending body))

(defun %do (binder stepper variables ending body)
  (let (bindings steps)
    (dolist (each (reverse variables))
      (if (atom each) (setq each (list each)))
      (setq bindings `((,(car each) ,(cadr each)) ,@bindings))
      (if (cddr each) (setq steps `(,(car each) ,(caddr each) ,@steps))))
    `(,binder ,bindings
       (prog (%block)
        %again
         (if ,(car ending) (return (progn ,@(cdr ending))))
         ,@body
         ,@(funcall stepper steps)
         (go %again)))))

(define (return/n) (return nil))

;; Evaluates the body, unless a RETURN-FROM with that name leaves it first.
(defmacro block (name &body body)
  (if name
      `(let ((%blocks (cons (list ',name) %blocks)))
         (catch (car %blocks) ,@body))
      `(prog (%block) (return (progn ,@body)))))

;; A tag for each block in sight: a list of its name.
(setq %blocks nil)

(defmacro return-from (name &optional value)
  (if name
      `(throw (sassoc ',name %blocks (lambda () (%fail "NO BLOCK IS NAMED -" ',name)))
              ,value)
      `(return ,value)))

(defmacro assert (test)
  `(if ,test nil (%fail "ASSERTION FAILED -" ',test)))
