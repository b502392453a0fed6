         DATA     A                 !! `A` has no value here
A        EQU      A+1               !! `A` has no value here
         END
