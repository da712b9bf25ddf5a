;; The functions of kernel.ts, which describes them.
;; After a change, `npx tsx tooling/scan-kernel.ts` writes kernel-bytes.ts again.
(module
  ;; 65 MiB, for 2,048 ports. The system backs only the pages that are used.
  (memory (export "memory") 1040 1040)

  ;; Each vector holds one part of two columns.
  (func (export "eliminate") (param $target i32) (param $factor i32) (param $source i32) (param $sourcesEnd i32)
    (local $re v128) (local $im v128) (local $sourceRe v128) (local $sourceIm v128)
    (local $re0 v128) (local $re1 v128) (local $re2 v128) (local $re3 v128)
    (local $im0 v128) (local $im1 v128) (local $im2 v128) (local $im3 v128)

    (local.set $re0 (v128.load (local.get $target)))
    (local.set $re1 (v128.load offset=16 (local.get $target)))
    (local.set $re2 (v128.load offset=32 (local.get $target)))
    (local.set $re3 (v128.load offset=48 (local.get $target)))
    (local.set $im0 (v128.load offset=64 (local.get $target)))
    (local.set $im1 (v128.load offset=80 (local.get $target)))
    (local.set $im2 (v128.load offset=96 (local.get $target)))
    (local.set $im3 (v128.load offset=112 (local.get $target)))

    (loop $sources
      (block $added
        ;; A factor of zero, of either sign, is passed over. The test is in integers, to leave the vector units free.
        (br_if $added (i64.eqz (i64.shl
          (i64.or (i64.load (local.get $factor)) (i64.load offset=8 (local.get $factor))) (i64.const 1))))
        (local.set $re (v128.load64_splat (local.get $factor)))
        (local.set $im (v128.load64_splat offset=8 (local.get $factor)))

        (local.set $sourceRe (v128.load (local.get $source)))
        (local.set $sourceIm (v128.load offset=64 (local.get $source)))
        (local.set $re0 (f64x2.add (local.get $re0) (f64x2.sub
          (f64x2.mul (local.get $re) (local.get $sourceRe)) (f64x2.mul (local.get $im) (local.get $sourceIm)))))
        (local.set $im0 (f64x2.add (local.get $im0) (f64x2.add
          (f64x2.mul (local.get $re) (local.get $sourceIm)) (f64x2.mul (local.get $im) (local.get $sourceRe)))))

        (local.set $sourceRe (v128.load offset=16 (local.get $source)))
        (local.set $sourceIm (v128.load offset=80 (local.get $source)))
        (local.set $re1 (f64x2.add (local.get $re1) (f64x2.sub
          (f64x2.mul (local.get $re) (local.get $sourceRe)) (f64x2.mul (local.get $im) (local.get $sourceIm)))))
        (local.set $im1 (f64x2.add (local.get $im1) (f64x2.add
          (f64x2.mul (local.get $re) (local.get $sourceIm)) (f64x2.mul (local.get $im) (local.get $sourceRe)))))

        ;; Never taken. It keeps V8 from making all eight loads first, which leaves too few registers for the sums.
        (br_if $added (i32.eqz (local.get $factor)))
        (local.set $sourceRe (v128.load offset=32 (local.get $source)))
        (local.set $sourceIm (v128.load offset=96 (local.get $source)))
        (local.set $re2 (f64x2.add (local.get $re2) (f64x2.sub
          (f64x2.mul (local.get $re) (local.get $sourceRe)) (f64x2.mul (local.get $im) (local.get $sourceIm)))))
        (local.set $im2 (f64x2.add (local.get $im2) (f64x2.add
          (f64x2.mul (local.get $re) (local.get $sourceIm)) (f64x2.mul (local.get $im) (local.get $sourceRe)))))

        (local.set $sourceRe (v128.load offset=48 (local.get $source)))
        (local.set $sourceIm (v128.load offset=112 (local.get $source)))
        (local.set $re3 (f64x2.add (local.get $re3) (f64x2.sub
          (f64x2.mul (local.get $re) (local.get $sourceRe)) (f64x2.mul (local.get $im) (local.get $sourceIm)))))
        (local.set $im3 (f64x2.add (local.get $im3) (f64x2.add
          (f64x2.mul (local.get $re) (local.get $sourceIm)) (f64x2.mul (local.get $im) (local.get $sourceRe))))))
      (local.set $factor (i32.add (local.get $factor) (i32.const 16)))
      (local.set $source (i32.add (local.get $source) (i32.const 128)))
      (br_if $sources (i32.lt_u (local.get $source) (local.get $sourcesEnd))))

    (v128.store (local.get $target) (local.get $re0))
    (v128.store offset=16 (local.get $target) (local.get $re1))
    (v128.store offset=32 (local.get $target) (local.get $re2))
    (v128.store offset=48 (local.get $target) (local.get $re3))
    (v128.store offset=64 (local.get $target) (local.get $im0))
    (v128.store offset=80 (local.get $target) (local.get $im1))
    (v128.store offset=96 (local.get $target) (local.get $im2))
    (v128.store offset=112 (local.get $target) (local.get $im3)))

  ;; Each vector holds one complex number: (a + jb) (c + jd) = a (c, d) + b (-d, c).
  (func (export "sumRows") (param $entry i32) (param $rowBytes i32) (param $factor i32) (param $sums i32)
    (local $rowEnd i32) (local $below i32) (local $x v128) (local $turned v128) (local $sum v128) (local $sumBelow v128)

    (local.set $below (local.tee $rowEnd (i32.add (local.get $entry) (local.get $rowBytes))))
    (loop $entries
      (local.set $x (v128.load (local.get $factor)))
      (local.set $turned (v128.load offset=16 (local.get $factor)))
      (local.set $sum (f64x2.add (local.get $sum) (f64x2.add
        (f64x2.mul (v128.load64_splat (local.get $entry)) (local.get $x))
        (f64x2.mul (v128.load64_splat offset=8 (local.get $entry)) (local.get $turned)))))
      (local.set $sumBelow (f64x2.add (local.get $sumBelow) (f64x2.add
        (f64x2.mul (v128.load64_splat (local.get $below)) (local.get $x))
        (f64x2.mul (v128.load64_splat offset=8 (local.get $below)) (local.get $turned)))))
      (local.set $factor (i32.add (local.get $factor) (i32.const 32)))
      (local.set $below (i32.add (local.get $below) (i32.const 16)))
      (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
      (br_if $entries (i32.lt_u (local.get $entry) (local.get $rowEnd))))
    (v128.store (local.get $sums) (local.get $sum))
    (v128.store offset=16 (local.get $sums) (local.get $sumBelow)))

  ;; Likewise, (a - jb) (c + jd) = a (c, d) + b (d, -c).
  (func (export "addConjugateRow") (param $entry i32) (param $rowBytes i32) (param $factor i32) (param $target i32)
    (local $rowEnd i32) (local $x v128) (local $turned v128)

    (local.set $rowEnd (i32.add (local.get $entry) (local.get $rowBytes)))
    (local.set $x (v128.load (local.get $factor)))
    (local.set $turned (f64x2.mul (v128.const f64x2 1 -1)
      (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $x) (local.get $x))))
    (loop $entries
      (v128.store (local.get $target) (f64x2.add (v128.load (local.get $target)) (f64x2.add
        (f64x2.mul (v128.load64_splat (local.get $entry)) (local.get $x))
        (f64x2.mul (v128.load64_splat offset=8 (local.get $entry)) (local.get $turned)))))
      (local.set $target (i32.add (local.get $target) (i32.const 16)))
      (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
      (br_if $entries (i32.lt_u (local.get $entry) (local.get $rowEnd))))))
