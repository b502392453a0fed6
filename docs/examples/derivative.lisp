DEFINE ((

(DERIVATIVE (LAMBDA (E X) (COND
   ((ATOM E) (COND ((EQ E X) 1) (T 0)))
   (T ((GET (CAR E) (QUOTE RULE)) (CADR E) (LAST E) X)))))

(LAST (LAMBDA (L) (COND ((NULL (CDR L)) (CAR L)) (T (LAST (CDR L))))))

(SUM (LAMBDA (U V) (COND
   ((AND (NUMBERP U) (NUMBERP V)) (PLUS U V))
   ((EQ U 0) V)
   ((EQ V 0) U)
   ((EQUAL U V) (PRODUCT 2 U))
   (T (LIST (QUOTE +) U V)))))

(PRODUCT (LAMBDA (U V) (COND
   ((AND (NUMBERP U) (NUMBERP V)) (TIMES U V))
   ((NUMBERP V) (PRODUCT V U))
   ((EQ U 0) 0)
   ((EQ U 1) V)
   ((AND (NUMBERP U) (EQ (CAR V) (QUOTE *)) (NUMBERP (CADR V)))
      (PRODUCT (TIMES U (CADR V)) (CADDR V)))
   (T (LIST (QUOTE *) U V)))))

(POWER (LAMBDA (U N) (COND
   ((EQ N 0) 1)
   ((EQ N 1) U)
   (T (LIST (QUOTE **) U N)))))

))

DEFLIST ((

(+   (LAMBDA (U V X) (SUM (DERIVATIVE U X) (DERIVATIVE V X))))
(*   (LAMBDA (U V X) (SUM (PRODUCT (DERIVATIVE U X) V)
                          (PRODUCT U (DERIVATIVE V X)))))
(**  (LAMBDA (U N X) (PRODUCT (PRODUCT N (POWER U (SUB1 N)))
                              (DERIVATIVE U X))))
(SIN (LAMBDA (U V X) (PRODUCT (LIST (QUOTE COS) U) (DERIVATIVE U X))))
(COS (LAMBDA (U V X) (PRODUCT (PRODUCT -1 (LIST (QUOTE SIN) U))
                              (DERIVATIVE U X))))

) RULE)

DERIVATIVE ((+ (* 3 (** X 4)) (* A X)) X)
DERIVATIVE ((* X (SIN (** X 2))) X)

TRACE ((DERIVATIVE))
DERIVATIVE ((COS (* 5 X)) X)

STOP
