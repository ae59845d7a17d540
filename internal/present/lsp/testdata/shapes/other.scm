(import (scheme base) (scheme write) (prefix (lib shapes) s:) (rename (only (lib shapes) area) (area size)))
(display (+ (s:area (s:make-square 2)) (size (s:make-square 1))))
