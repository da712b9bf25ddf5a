;; `PlainKernel` of kernel.ts, which describes it, with one complex number in each vector.
;; After a change, `npx tsx tooling/scan-kernel.ts` writes kernel-bytes.ts again.
(module
  ;; 32 MiB. The system backs only the pages that are used.
  (memory (export "memory") 512 512)

  (func $sumMirrored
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
      (br_if $jobs (i32.lt_u (local.get $job) (local.get $jobsEnd)))))

  ;; The same, for an even number of jobs that share their terms and pick each phase of a row in turn. Two jobs at a
  ;; time load each term once for both.
  (func $sumMirroredPairs
    (param $job i32) (param $jobsEnd i32) (param $phases i32) (param $own i32) (param $ownSign f64)
    (local $firstTerm i32) (local $termsEnd i32) (local $term i32)
    (local $phase i32) (local $phase1 i32) (local $phase2 i32)
    (local $cos v128) (local $sin v128) (local $signs v128) (local $z v128) (local $a v128) (local $b v128)
    (local $evenA1 v128) (local $evenB1 v128) (local $oddA1 v128) (local $oddB1 v128)
    (local $evenA2 v128) (local $evenB2 v128) (local $oddA2 v128) (local $oddB2 v128)

    (local.set $signs (f64x2.mul (f64x2.splat (local.get $ownSign)) (v128.const f64x2 -1 1)))
    (local.set $own (i32.add (local.get $phases) (local.get $own)))
    (local.set $firstTerm (i32.load (local.get $job)))
    ;; A term has 16 times the bytes of a pick.
    (local.set $termsEnd
      (i32.add (local.get $firstTerm)
        (i32.mul (i32.const 16) (i32.sub (i32.load offset=8 (local.get $job)) (i32.load offset=4 (local.get $job))))))
    (loop $jobs
      (local.set $term (local.get $firstTerm))
      (local.set $phase1 (i32.add (local.get $phases) (i32.load offset=12 (local.get $job))))
      (local.set $phase2 (i32.add (local.get $phases) (i32.load offset=44 (local.get $job))))
      (local.set $evenA1 (v128.const f64x2 0 0))
      (local.set $evenB1 (v128.const f64x2 0 0))
      (local.set $oddA1 (v128.const f64x2 0 0))
      (local.set $oddB1 (v128.const f64x2 0 0))
      (local.set $evenA2 (v128.const f64x2 0 0))
      (local.set $evenB2 (v128.const f64x2 0 0))
      (local.set $oddA2 (v128.const f64x2 0 0))
      (local.set $oddB2 (v128.const f64x2 0 0))

      (block $summed
        (loop $terms
          (local.set $a (v128.load (local.get $term)))
          (local.set $b (v128.load offset=16 (local.get $term)))
          (local.set $z (v128.load64_splat (local.get $phase1)))
          (local.set $evenA1 (f64x2.add (local.get $evenA1) (f64x2.mul (local.get $z) (local.get $a))))
          (local.set $evenB1 (f64x2.add (local.get $evenB1) (f64x2.mul (local.get $z) (local.get $b))))
          (local.set $z (v128.load64_splat (local.get $phase2)))
          (local.set $evenA2 (f64x2.add (local.get $evenA2) (f64x2.mul (local.get $z) (local.get $a))))
          (local.set $evenB2 (f64x2.add (local.get $evenB2) (f64x2.mul (local.get $z) (local.get $b))))
          ;; Never taken. It keeps V8 from making all eight loads first, which leaves too few registers for the sums.
          (br_if $summed (i32.eqz (local.get $term)))
          (local.set $a (v128.load offset=32 (local.get $term)))
          (local.set $b (v128.load offset=48 (local.get $term)))
          (local.set $z (v128.load64_splat offset=8 (local.get $phase1)))
          (local.set $oddA1 (f64x2.add (local.get $oddA1) (f64x2.mul (local.get $z) (local.get $a))))
          (local.set $oddB1 (f64x2.add (local.get $oddB1) (f64x2.mul (local.get $z) (local.get $b))))
          (local.set $z (v128.load64_splat offset=8 (local.get $phase2)))
          (local.set $oddA2 (f64x2.add (local.get $oddA2) (f64x2.mul (local.get $z) (local.get $a))))
          (local.set $oddB2 (f64x2.add (local.get $oddB2) (f64x2.mul (local.get $z) (local.get $b))))
          (local.set $phase1 (i32.add (local.get $phase1) (i32.const 16)))
          (local.set $phase2 (i32.add (local.get $phase2) (i32.const 16)))
          (local.set $term (i32.add (local.get $term) (i32.const 64)))
          (br_if $terms (i32.lt_u (local.get $term) (local.get $termsEnd)))))

      (local.set $phase (i32.add (i32.load offset=12 (local.get $job)) (local.get $own)))
      (local.set $cos (v128.load64_splat (local.get $phase)))
      (local.set $sin (f64x2.mul (local.get $signs) (v128.load64_splat offset=8 (local.get $phase))))
      (local.set $z (f64x2.add (local.get $evenA1) (local.get $oddA1)))
      (v128.store (i32.load offset=16 (local.get $job))
        (f64x2.add (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.add (local.get $evenB1) (local.get $oddB1)))
      (v128.store (i32.load offset=20 (local.get $job))
        (f64x2.add (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.sub (local.get $evenA1) (local.get $oddA1)))
      (v128.store (i32.load offset=24 (local.get $job))
        (f64x2.sub (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.sub (local.get $evenB1) (local.get $oddB1)))
      (v128.store (i32.load offset=28 (local.get $job))
        (f64x2.sub (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $phase (i32.add (i32.load offset=44 (local.get $job)) (local.get $own)))
      (local.set $cos (v128.load64_splat (local.get $phase)))
      (local.set $sin (f64x2.mul (local.get $signs) (v128.load64_splat offset=8 (local.get $phase))))
      (local.set $z (f64x2.add (local.get $evenA2) (local.get $oddA2)))
      (v128.store (i32.load offset=48 (local.get $job))
        (f64x2.add (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.add (local.get $evenB2) (local.get $oddB2)))
      (v128.store (i32.load offset=52 (local.get $job))
        (f64x2.add (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.sub (local.get $evenA2) (local.get $oddA2)))
      (v128.store (i32.load offset=56 (local.get $job))
        (f64x2.sub (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))
      (local.set $z (f64x2.sub (local.get $evenB2) (local.get $oddB2)))
      (v128.store (i32.load offset=60 (local.get $job))
        (f64x2.sub (f64x2.mul (local.get $cos) (local.get $z))
          (f64x2.mul (local.get $sin) (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $z) (local.get $z)))))

      (local.set $job (i32.add (local.get $job) (i32.const 64)))
      (br_if $jobs (i32.lt_u (local.get $job) (local.get $jobsEnd)))))

  (func (export "sumBeams")
    (param $columnJobs i32) (param $bound i32) (param $lastBound i32) (param $vRow i32) (param $vRowBytes i32)
    (param $uPhases i32) (param $ownX i32) (param $signX f64) (param $ownY i32) (param $signY f64)
    (local $columnJobsEnd i32) (local $first i32) (local $pairsEnd i32) (local $end i32)

    (local.set $columnJobsEnd (i32.load (local.get $bound)))
    (loop $vs
      (call $sumMirrored
        (local.get $columnJobs) (local.get $columnJobsEnd) (local.get $vRow) (local.get $ownY) (local.get $signY))
      (local.set $first (i32.load (local.get $bound)))
      (local.set $end (i32.load offset=4 (local.get $bound)))
      (local.set $pairsEnd
        (i32.sub (local.get $end) (i32.and (i32.sub (local.get $end) (local.get $first)) (i32.const 32))))
      (if (i32.lt_u (local.get $first) (local.get $pairsEnd))
        (then (call $sumMirroredPairs
          (local.get $first) (local.get $pairsEnd) (local.get $uPhases) (local.get $ownX) (local.get $signX))))
      (if (i32.lt_u (local.get $pairsEnd) (local.get $end))
        (then (call $sumMirrored
          (local.get $pairsEnd) (local.get $end) (local.get $uPhases) (local.get $ownX) (local.get $signX))))
      (local.set $vRow (i32.add (local.get $vRow) (local.get $vRowBytes)))
      (local.set $bound (i32.add (local.get $bound) (i32.const 4)))
      (br_if $vs (i32.lt_u (local.get $bound) (local.get $lastBound))))))
