;; `sumMirrored` of kernel.ts, which describes it, with one complex number in each vector.
;; After a change, `npx tsx tooling/scan-kernel.ts` writes kernel-bytes.ts again.
(module
  ;; 32 MiB. The system backs only the pages that are used.
  (memory (export "memory") 512 512)

  (func (export "sumMirrored")
    (param $job i32) (param $jobsEnd i32) (param $phases i32) (param $own i32) (param $ownSign f64)
    (local $term i32) (local $pick i32) (local $picksEnd i32) (local $row i32) (local $phase i32)
    (local $cos v128) (local $sin v128) (local $signs v128) (local $z v128)
    (local $evenA v128) (local $evenB v128) (local $oddA v128) (local $oddB v128)

    (local.set $signs (f64x2.mul (f64x2.splat (local.get $ownSign)) (v128.const f64x2 -1 1)))
    (loop $jobs
      (local.set $term (i32.load (local.get $job)))
      (local.set $pick (i32.load offset=4 (local.get $job)))
      (local.set $picksEnd (i32.load offset=8 (local.get $job)))
      (local.set $row (i32.add (local.get $phases) (i32.load offset=12 (local.get $job))))
      (local.set $evenA (v128.const f64x2 0 0))
      (local.set $evenB (v128.const f64x2 0 0))
      (local.set $oddA (v128.const f64x2 0 0))
      (local.set $oddB (v128.const f64x2 0 0))

      (loop $terms
        (local.set $phase (i32.add (local.get $row) (i32.load (local.get $pick))))
        (local.set $cos (v128.load64_splat (local.get $phase)))
        (local.set $sin (v128.load64_splat offset=8 (local.get $phase)))
        (local.set $evenA
          (f64x2.add (local.get $evenA) (f64x2.mul (local.get $cos) (v128.load (local.get $term)))))
        (local.set $evenB
          (f64x2.add (local.get $evenB) (f64x2.mul (local.get $cos) (v128.load offset=16 (local.get $term)))))
        (local.set $oddA
          (f64x2.add (local.get $oddA) (f64x2.mul (local.get $sin) (v128.load offset=32 (local.get $term)))))
        (local.set $oddB
          (f64x2.add (local.get $oddB) (f64x2.mul (local.get $sin) (v128.load offset=48 (local.get $term)))))
        (local.set $term (i32.add (local.get $term) (i32.const 64)))
        (local.set $pick (i32.add (local.get $pick) (i32.const 4)))
        (br_if $terms (i32.lt_u (local.get $pick) (local.get $picksEnd))))

      ;; z (cos + j sin) = (re, im) cos + (im, re) (-sin, sin), and the shuffle makes (im, re).
      (local.set $phase (i32.add (local.get $row) (local.get $own)))
      (local.set $cos (v128.load64_splat (local.get $phase)))
      (local.set $sin (f64x2.mul (local.get $signs) (v128.load64_splat offset=8 (local.get $phase))))

      (local.set $z (f64x2.add (local.get $evenA) (local.get $oddA)))
      (v128.store (i32.load offset=16 (local.get $job))
        (f64x2.add
          (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin)
            (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $z (f64x2.add (local.get $evenB) (local.get $oddB)))
      (v128.store (i32.load offset=20 (local.get $job))
        (f64x2.add
          (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin)
            (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $z (f64x2.sub (local.get $evenA) (local.get $oddA)))
      (v128.store (i32.load offset=24 (local.get $job))
        (f64x2.sub
          (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin)
            (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $z (f64x2.sub (local.get $evenB) (local.get $oddB)))
      (v128.store (i32.load offset=28 (local.get $job))
        (f64x2.sub
          (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin)
            (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $job (i32.add (local.get $job) (i32.const 32)))
      (br_if $jobs (i32.lt_u (local.get $job) (local.get $jobsEnd))))))
