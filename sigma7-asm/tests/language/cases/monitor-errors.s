* A wrong call is reported where it was written.
         SYSTEM   BPM
         REF      M:SI
         M:READ   M:SI,(BUFFER,1)   !! no such keyword
         M:READ   M:SI,REV,FWD      !! contradicts
         M:READ   M:C               !! `REF M:C`
         M:READ                     !! the DCB is missing
         M:READ,Q M:SI              !! E or L
         M:TYPE                     !! MESS is required
         M:DEVICE M:SI              !! needs an option
         M:OPEN   M:SI,(FLIE,'A')   !! an option is unknown
         M:OPEN   M:SI,(DEVICE,XY)  !! DEVICE takes
         M:SNAP   'MUCH TOO LONG',(0,1) !! longer than 8
         END
