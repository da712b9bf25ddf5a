;; `eliminate` of solve-panels.ts, which describes it. Each vector holds one part of two columns.
;; After a change, `npx tsx tooling/scan-kernel.ts` writes kernel-bytes.ts again.
(module
  ;; 65 MiB, for 2,048 ports. The system backs only the pages that are used.
  (memory (export "memory") 1040 1040)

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
      (if (v128.any_true (f64x2.ne (v128.load (local.get $factor)) (v128.const f64x2 0 0)))
        (then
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
            (f64x2.mul (local.get $re) (local.get $sourceIm)) (f64x2.mul (local.get $im) (local.get $sourceRe)))))))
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
    (v128.store offset=112 (local.get $target) (local.get $im3))))
