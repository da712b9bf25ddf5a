;; `sumMoments` of surface-moments.ts, which describes it, with one complex number in each vector.
;; After a change, `npx tsx tooling/scan-kernel.ts` writes kernel-bytes.ts again.
(module
  ;; 1 MiB, for 8,000 ports at the least.
  (memory (export "memory") 16 16)

  (func (export "sumMoments") (param $port i32) (param $portsEnd i32)
    (local $column i32) (local $row i32) (local $phase v128) (local $term v128) (local $xTerm v128) (local $yTerm v128)
    (local $xM v128) (local $yM v128)
    (local $sum v128) (local $x v128) (local $y v128) (local $xx v128) (local $xy v128) (local $yy v128)

    (loop $ports
      (local.set $column (i32.load offset=24 (local.get $port)))
      (local.set $row (i32.load offset=28 (local.get $port)))
      ;; (a + jb) (c + jd) = a (c, d) + b (-d, c)
      (local.set $phase (f64x2.add
        (f64x2.mul (v128.load64_splat (local.get $column)) (v128.load (local.get $row)))
        (f64x2.mul (v128.load64_splat offset=8 (local.get $column)) (v128.load offset=16 (local.get $row)))))
      ;; That is also a (c, d) + (-b, b) (d, c), and the shuffle makes (d, c).
      (local.set $term (f64x2.add
        (f64x2.mul (v128.load64_splat offset=16 (local.get $port)) (local.get $phase))
        (f64x2.mul (v128.load (local.get $port))
          (i8x16.shuffle 8 9 10 11 12 13 14 15 0 1 2 3 4 5 6 7 (local.get $phase) (local.get $phase)))))
      (local.set $xM (v128.load64_splat offset=32 (local.get $column)))
      (local.set $yM (v128.load64_splat offset=32 (local.get $row)))
      (local.set $xTerm (f64x2.mul (local.get $xM) (local.get $term)))
      (local.set $yTerm (f64x2.mul (local.get $yM) (local.get $term)))
      (local.set $sum (f64x2.add (local.get $sum) (local.get $term)))
      (local.set $x (f64x2.add (local.get $x) (local.get $xTerm)))
      (local.set $y (f64x2.add (local.get $y) (local.get $yTerm)))
      (local.set $xx (f64x2.add (local.get $xx) (f64x2.mul (local.get $xM) (local.get $xTerm))))
      (local.set $xy (f64x2.add (local.get $xy) (f64x2.mul (local.get $yM) (local.get $xTerm))))
      (local.set $yy (f64x2.add (local.get $yy) (f64x2.mul (local.get $yM) (local.get $yTerm))))
      (local.set $port (i32.add (local.get $port) (i32.const 32)))
      (br_if $ports (i32.lt_u (local.get $port) (local.get $portsEnd))))

    (v128.store (i32.const 0) (local.get $sum))
    (v128.store (i32.const 16) (local.get $x))
    (v128.store (i32.const 32) (local.get $y))
    (v128.store (i32.const 48) (local.get $xx))
    (v128.store (i32.const 64) (local.get $xy))
    (v128.store (i32.const 80) (local.get $yy))))
