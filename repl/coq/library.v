From Coq Require Import Reals ZArith Lra Lia Classical_Prop.
Local Open Scope R_scope.
Local Coercion IZR : Z >-> R.
Unset Lia Cache. Unset Nra Cache.

Definition integer (x : R) : Prop := exists z : Z, x = IZR z.

Definition choose (P : Prop) (a b : R) : R := if ClassicalDedekindReals.sig_not_dec P then a else b.
Notation "'If' P 'then' a 'else' b" := (choose P a b) (at level 200, right associativity).

Definition floor (x : R) : R := IZR (Int_part x).

Definition ceil (x : R) : R := - floor (- x).

Definition modulo (a b : R) : R := a - b * floor (a / b).

Definition log (x base : R) : R := ln x / ln base.

Definition log2 (x : R) : R := ln x / ln 2.

Definition power (b e : R) : R := If integer e then powerRZ b (Int_part e) else If b = 0 then 0 else Rpower b e.

(* `over op start g a b` is `start op g a op g (a + 1) op ... op g b`. *)
Fixpoint fold (op : R -> R -> R) (start : R) (g : R -> R) (a : Z) (count : nat) : R :=
  match count with O => start | S m => op (fold op start g a m) (g (IZR (a + Z.of_nat m))) end.
Definition over op start g (a b : R) : R := fold op start g (Int_part a) (Z.to_nat (Int_part b - Int_part a + 1)).

Definition sum (g : R -> R) (a b : R) : R := over Rplus 0 g a b.

Definition product (g : R -> R) (a b : R) : R := over Rmult 1 g a b.

Definition maximum (g : R -> R) (a b : R) : R := over Rmax (g a) g a b.

Definition minimum (g : R -> R) (a b : R) : R := over Rmin (g a) g a b.

Definition factorial (n : R) : R := product (fun k => k) 1 n.

Definition binomial (n k : R) : R := If 0 <= k <= n then factorial n / (factorial k * factorial (n - k)) else 0.

(*** Logic and signs ***)

(* The goal is a linear consequence of h, with each product taken for an unknown. *)
Ltac linear h := generalize h; clear; unfold Rdiv; lra.

Ltac logically h := generalize h; clear; tauto.

Lemma times (c : R) {a b : R} : a = b -> c * a = c * b.
Proof. now intros ->. Qed.

Lemma applied {A B : Type} {f g : A -> B} {x y : A} : f = g -> x = y -> f x = g y.
Proof. now intros -> ->. Qed.

Lemma named (x : R) : exists v, v = x.
Proof. now exists x. Qed.

Lemma either {A B : Prop} : A \/ B -> forall C : Prop, (A -> C) -> (B -> C) -> C.
Proof. tauto. Qed.

Lemma weak_split x : 0 <= x \/ 0 < - x.
Proof. lra. Qed.

Lemma strict_split x : 0 < x \/ 0 <= - x.
Proof. lra. Qed.

Lemma chosen {P : Prop} a b : P -> choose P a b = a.
Proof. unfold choose. now destruct ClassicalDedekindReals.sig_not_dec. Qed.

Lemma passed {P : Prop} a b : ~ P -> choose P a b = b.
Proof. unfold choose. now destruct ClassicalDedekindReals.sig_not_dec. Qed.

Lemma weak_product {a b} : 0 <= a -> 0 <= b -> 0 <= a * b.
Proof. apply Rmult_le_pos. Qed.

Lemma strict_product {a b} : 0 < a -> 0 < b -> 0 < a * b.
Proof. apply Rmult_lt_0_compat. Qed.

Lemma weakened {a} : 0 < a -> 0 <= a.
Proof. lra. Qed.

Lemma weak_square a : 0 <= a * a.
Proof. nra. Qed.

Lemma strict_square {a} : a <> 0 -> 0 < a * a.
Proof. nra. Qed.

Lemma weak_power {a} k : 0 <= a -> 0 <= a ^ k.
Proof. apply pow_le. Qed.

Lemma strict_power {a} k : 0 < a -> 0 < a ^ k.
Proof. apply pow_lt. Qed.

Lemma cancels {a} : a <> 0 -> a * / a = 1.
Proof. apply Rinv_r. Qed.

Lemma inverse_is {a b} : a * b = 1 -> / a = b.
Proof. intros H. assert (a <> 0) by nra. apply (Rmult_eq_reg_l a); [rewrite Rinv_r|]; lra. Qed.

Lemma factor_nonzero {x a b} : x <> 0 -> x = a * b -> a <> 0.
Proof. nra. Qed.

Lemma inverse_nonzero {a} : a <> 0 -> / a <> 0.
Proof. apply Rinv_neq_0_compat. Qed.

Lemma inverse_positive {a} : a <> 0 -> 0 <= a -> 0 < / a.
Proof. intros. apply Rinv_0_lt_compat. lra. Qed.

Lemma inverse_negative {a} : a <> 0 -> 0 <= - a -> 0 < - / a.
Proof. intros. assert (/ a < 0) by (apply Rinv_lt_0_compat; lra). lra. Qed.

Lemma max_first {a b} : 0 <= a - b -> Rmax a b = a.
Proof. intros. apply Rmax_left. lra. Qed.

Lemma max_second {a b} : 0 <= b - a -> Rmax a b = b.
Proof. intros. apply Rmax_right. lra. Qed.

Lemma min_first {a b} : 0 <= b - a -> Rmin a b = a.
Proof. intros. apply Rmin_left. lra. Qed.

Lemma min_second {a b} : 0 <= a - b -> Rmin a b = b.
Proof. intros. apply Rmin_right. lra. Qed.

Lemma abs_is_max a : Rabs a = Rmax a (- a).
Proof. unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra. Qed.

(*** Integers and floors ***)

Lemma integer_Z (z : Z) : integer z.
Proof. now exists z. Qed.

Lemma integer_add {a b} : integer a -> integer b -> integer (a + b).
Proof. intros [x ->] [y ->]. rewrite <- plus_IZR. apply integer_Z. Qed.

Lemma integer_mul {a b} : integer a -> integer b -> integer (a * b).
Proof. intros [x ->] [y ->]. rewrite <- mult_IZR. apply integer_Z. Qed.

Lemma integer_sub {a b} : integer a -> integer b -> integer (a - b).
Proof. intros [x ->] [y ->]. rewrite <- minus_IZR. apply integer_Z. Qed.

Lemma integer_pow {a} k : integer a -> integer (a ^ k).
Proof. intros [x ->]. rewrite pow_IZR. apply integer_Z. Qed.

Lemma integer_floor x : integer (floor x).
Proof. apply integer_Z. Qed.

Lemma integer_equal {a b} : a = b -> integer b -> integer a.
Proof. now intros ->. Qed.

Lemma round_up {x} : integer x -> -1 < x -> 0 <= x.
Proof. intros [z ->] H. apply lt_IZR in H. apply IZR_le. lia. Qed.

Lemma floor_bounds x : 0 <= x - floor x /\ 0 < floor x + 1 - x.
Proof. unfold floor. generalize (base_Int_part x). lra. Qed.

Lemma floor_is {x w} : integer w -> 0 <= x - w -> 0 < w + 1 - x -> floor x = w.
Proof.
  intros W A B. destruct (floor_bounds x). pose proof (integer_floor x) as F.
  generalize (round_up (integer_sub W F)) (round_up (integer_sub F W)). lra.
Qed.

Lemma floor_shift {x w r} : integer w -> x = w + r -> floor x = w + floor r.
Proof. intros W ->. destruct (floor_bounds r). apply floor_is; [apply (integer_add W), integer_floor | lra | lra]. Qed.

Lemma floor_integer {x} : integer x -> floor x = x.
Proof. intros. apply floor_is; [assumption | lra | lra]. Qed.

Lemma integer_by_floor {x} : 0 <= floor x - x -> integer x.
Proof. intros. destruct (floor_bounds x). replace x with (floor x) by lra. apply integer_floor. Qed.

Lemma fraction_by_floor {x} : 0 < x - floor x -> ~ integer x.
Proof. intros H I. rewrite (floor_integer I) in H. lra. Qed.

Lemma Int_part_Z (z : Z) : Int_part z = z.
Proof. apply eq_IZR, floor_integer, integer_Z. Qed.

Lemma long_division {x} p : 0 <= x -> 0 < p -> exists q, integer q /\ 0 <= q /\ 0 <= x - p * q /\ 0 < p - (x - p * q).
Proof.
  intros X P. exists (floor (x / p)). destruct (floor_bounds (x / p)). assert (x = x / p * p) by (field; lra).
  split; [apply integer_floor|]. split; [apply (round_up (integer_floor _)) | split]; nra.
Qed.

(*** Induction ***)

(* Ranks are compared from the left. The component that drops was at least 0, and drops by at least 1. *)
Definition lex {A} (rest : A -> A -> Prop) (a b : R * A) : Prop :=
  (fst a <= fst b - 1 /\ 0 <= fst b) \/ (fst a <= fst b /\ rest (snd a) (snd b)).
Lemma lex_founded {A} {rest : A -> A -> Prop} : well_founded rest -> well_founded (lex rest).
Proof.
  intros W. assert (H : forall n s r, r < INR n -> Acc (lex rest) (r, s)).
  { induction n as [|n IHn]; intros s; induction (W s) as [s _ IHs]; intros r L; constructor;
      intros [r' s'] [[D P]|[D P]]; simpl fst in *; try (apply (IHs _ P); lra).
    - simpl in L. lra.
    - apply IHn. rewrite S_INR in L. lra. }
  intros [r s]. apply (H (Z.to_nat (up r))). rewrite INR_IZR_INZ.
  apply (Rlt_le_trans _ (up r)); [apply archimed | apply IZR_le; lia].
Qed.

Lemma none_founded : well_founded (fun _ _ : unit => False).
Proof. now constructor. Qed.

(*** Powers and logarithms ***)

Lemma exp_merge {a b c} : a + b = c -> exp a * exp b = exp c.
Proof. intros <-. now rewrite exp_plus. Qed.

Lemma exp_join {x u} y : exp x = u -> exp (x + y) = u * exp y.
Proof. intros <-. apply exp_plus. Qed.

Lemma exp_times_ln (k : nat) {p} : 0 < p -> exp (Z.of_nat k * ln p) = p ^ k.
Proof. intros. rewrite <- INR_IZR_INZ. now apply Rpower_pow. Qed.

Lemma exp_lowered (k : nat) {p y z} : 0 < p -> z = y + Z.of_nat k * ln p -> exp z = exp y * p ^ k.
Proof. intros P ->. now rewrite exp_plus, exp_times_ln. Qed.

Lemma exp_raised (k : nat) {p y z} : 0 < p -> y = z + Z.of_nat k * ln p -> exp z = exp y * (/ p) ^ k.
Proof. intros P E. rewrite (exp_lowered k P E), Rmult_assoc, <- Rpow_mult_distr, Rinv_r, pow1; lra. Qed.

Lemma ln_is {x y} : exp y = x -> ln x = y.
Proof. intros <-. apply ln_exp. Qed.

Lemma natural_of {x} : integer x -> 0 <= x -> exists k : nat, x = Z.of_nat k.
Proof. intros [z ->] H. apply le_IZR in H. exists (Z.to_nat z). now rewrite Z2Nat.id. Qed.

Lemma integer_exp {b e z} : integer b -> integer e -> 0 < b -> 0 <= e -> z = e * ln b -> integer (exp z).
Proof. intros B E P N ->. destruct (natural_of E N) as [k ->]. rewrite exp_times_ln by exact P. now apply integer_pow. Qed.

Lemma power_Z b (z : Z) : power b z = powerRZ b z.
Proof. unfold power. now rewrite (chosen _ _ (integer_Z z)), Int_part_Z. Qed.

Lemma power_natural b (k : nat) {e : R} : e = Z.of_nat k -> power b e = b ^ k.
Proof. intros ->. now rewrite power_Z, pow_powerRZ. Qed.

Lemma power_reciprocal (k : nat) {b e : R} : b <> 0 -> e = (- Z.of_nat k)%Z -> power b e = (/ b) ^ k.
Proof.
  intros B ->. rewrite power_Z. apply (Rmult_eq_reg_l (b ^ k)); [|now apply pow_nonzero].
  now rewrite <- Rpow_mult_distr, Rinv_r, pow1, pow_powerRZ, <- powerRZ_add, Z.add_opp_diag_r.
Qed.

Lemma power_positive {b} e : 0 < b -> power b e = exp (e * ln b).
Proof.
  intros B. destruct (classic (integer e)) as [[z ->]|N]; [rewrite power_Z; now apply powerRZ_Rpower|].
  unfold power. rewrite (passed _ _ N), passed by lra. reflexivity.
Qed.

Lemma power_negative {b e} : 0 < - b -> integer e -> power b e = (1 - 2 * (e - 2 * floor (e / 2))) * exp (e * ln (- b)).
Proof.
  intros B [z ->]. rewrite <- power_positive, !power_Z by exact B.
  assert (Even : forall h, powerRZ b (2 * h) = powerRZ (- b) (2 * h)).
  { intros h. replace (2 * h)%Z with (h + h)%Z by lia. rewrite !powerRZ_add, <- !powerRZ_mult by lra. f_equal. ring. }
  destruct (Z.Even_or_Odd z) as [[h ->]|[h ->]]; rewrite (floor_is (integer_Z h)), ?powerRZ_add, Even;
    rewrite ?plus_IZR, ?mult_IZR; simpl (powerRZ _ 1); lra.
Qed.

Lemma power_of_zero {b e} : b = 0 -> 0 < e -> power b e = 0.
Proof.
  intros -> E. destruct (classic (integer e)) as [[z ->]|N].
  - rewrite power_Z. apply lt_IZR in E. destruct z; try lia. apply pow_i. lia.
  - unfold power. now rewrite (passed _ _ N), chosen.
Qed.

Lemma sqrt_is_power {x} : 0 <= x -> sqrt x = power x (1 / 2).
Proof.
  intros [X| <-]; [|rewrite power_of_zero, sqrt_0; lra].
  rewrite power_positive, <- Rpower_sqrt by exact X. unfold Rpower. f_equal. lra.
Qed.

Lemma reciprocal_facts a : 0 < a -> a * / a - 1 = 0 /\ 0 < / a.
Proof. intros. split; [field; lra | now apply Rinv_0_lt_compat]. Qed.

Lemma ln_of_product a b : 0 < a -> 0 < b -> 0 < a * b /\ ln (a * b) - ln a - ln b = 0.
Proof. intros. rewrite ln_mult by assumption. nra. Qed.

Lemma ln_rises a b : 0 < a -> 0 <= b - a -> 0 <= ln b - ln a.
Proof. intros A [H|H]; [generalize (ln_increasing a b A) | replace b with a]; lra. Qed.

Lemma exp_rises_strictly a b : 0 < b - a -> 0 < exp b - exp a.
Proof. generalize (exp_increasing a b). lra. Qed.

Lemma exp_rises a b : 0 <= b - a -> 0 <= exp b - exp a.
Proof. intros [H|H]; [generalize (exp_rises_strictly a b H) | replace b with a]; lra. Qed.

Lemma exp_tangent a b : 0 <= exp a - exp b * (1 + a - b).
Proof. rewrite <- (@exp_merge b (a - b) a) by lra. generalize (exp_ineq1_le (a - b)) (exp_pos b). nra. Qed.

Lemma ln_tangent a b : 0 < a -> 0 < b -> 0 <= a - b - b * (ln a - ln b).
Proof. intros A B. generalize (exp_tangent (ln a) (ln b)). rewrite !exp_ln by assumption. lra. Qed.

Lemma exp_convex u v t : 0 <= t <= 1 -> exp (t * u + (1 - t) * v) <= t * exp u + (1 - t) * exp v.
Proof.
  intros T. set (m := t * u + (1 - t) * v). assert (T' : 0 <= 1 - t) by lra.
  generalize (weak_product (proj1 T) (exp_tangent u m)) (weak_product T' (exp_tangent v m)).
  generalize (exp m). unfold m. intros. lra.
Qed.

(* How far a^r lies above its tangent at b, in terms of x = ln (a / b). *)
Lemma above_tangent a b r : 0 < a -> 0 < b -> let x := ln a - ln b in
  b * exp (r * ln a) - exp (r * ln b) * (b + r * (a - b)) = b * exp (r * ln b) * (exp (r * x) - 1 - r * (exp x - 1)).
Proof.
  intros A B x. assert (E : a = b * exp x) by (rewrite <- (exp_ln a A), <- (exp_ln b B); symmetry; apply exp_merge; unfold x; lra).
  rewrite <- (@exp_merge (r * ln b) (r * x) (r * ln a)) by (unfold x; lra). clearbody x. rewrite E. ring.
Qed.

Lemma concave_power a b r : 0 < a -> 0 < b -> 0 <= r * (1 - r) ->
  0 <= - (b * exp (r * ln a) - exp (r * ln b) * (b + r * (a - b))).
Proof.
  intros A B H. rewrite above_tangent by assumption. generalize (ln a - ln b). intros x.
  assert (T : 0 <= r <= 1) by nra. generalize (exp_convex x 0 r T) (strict_product B (exp_pos (r * ln b))).
  rewrite exp_0, Rmult_0_r, Rplus_0_r. nra.
Qed.

Lemma convex_power a b r : 0 < a -> 0 < b -> 0 <= r * (r - 1) ->
  0 <= b * exp (r * ln a) - exp (r * ln b) * (b + r * (a - b)).
Proof.
  intros A B H. rewrite above_tangent by assumption. generalize (ln a - ln b). intros x.
  apply weak_product; [apply weakened, (strict_product B), exp_pos|].
  destruct (Rle_lt_dec r 0) as [N|P]; [generalize (exp_ineq1_le (r * x)) (exp_ineq1_le x); nra|].
  assert (T : 0 <= r - 1) by nra. generalize (exp_tangent (r * x) x) (weak_product T (exp_tangent 0 x)). rewrite exp_0. lra.
Qed.

Lemma cos_bounded a : 0 <= 1 + cos a /\ 0 <= 1 - cos a.
Proof. generalize (COS_bound a). lra. Qed.

Lemma cos_even {x y} : x = - y -> cos x = cos y.
Proof. intros ->. apply cos_neg. Qed.

Lemma cos_of_zero {x} : x = 0 -> cos x = 1.
Proof. intros ->. apply cos_0. Qed.

(*** Ranges ***)

Lemma over_Z op s g {a b : R} (i j : Z) : a = i -> b = j -> over op s g a b = fold op s g i (Z.to_nat (j - i + 1)).
Proof. intros -> ->. unfold over. now rewrite !Int_part_Z. Qed.

Lemma over_empty op s g {a b} : integer a -> integer b -> b < a -> over op s g a b = s.
Proof.
  intros [i ->] [j ->] H. apply lt_IZR in H. rewrite (over_Z _ _ _ i j) by reflexivity.
  now replace (Z.to_nat _) with O by lia.
Qed.

Lemma over_last op s g {a b} : integer a -> integer b -> a <= b -> over op s g a b = op (over op s g a (b - 1)) (g b).
Proof.
  intros [i ->] [j ->] H. apply le_IZR in H. rewrite <- minus_IZR, (over_Z _ _ _ i j), (over_Z _ _ _ i (j - 1)) by reflexivity.
  replace (Z.to_nat (j - i + 1)) with (S (Z.to_nat (j - 1 - i + 1))) by lia. cbn [fold]. do 3 f_equal. lia.
Qed.

Lemma upwards (P : R -> Prop) {a} : integer a -> P a -> (forall k, integer k -> a <= k -> P k -> P (k + 1)) ->
  forall b, integer b -> a <= b -> P b.
Proof.
  intros A Base Step b B L. destruct (natural_of (integer_sub B A)) as [n E]; [lra|].
  replace b with (a + Z.of_nat n) by lra. clear E. induction n as [|n IH]; [now rewrite Rplus_0_r|].
  rewrite Nat2Z.inj_succ, succ_IZR, <- Rplus_assoc. apply Step; [apply (integer_add A), integer_Z | | exact IH].
  generalize (IZR_le _ _ (Nat2Z.is_nonneg n)). lra.
Qed.

Lemma over_next op s g {a b} : integer a -> integer b -> a <= b + 1 ->
  over op s g a (b + 1) = op (over op s g a b) (g (b + 1)).
Proof. intros A B L. rewrite (over_last _ _ _ A (integer_add B (integer_Z 1)) L). do 2 f_equal. lra. Qed.

Lemma over_single op s g {a} : integer a -> over op s g a a = op s (g a).
Proof. intros A. rewrite over_last, over_empty; try assumption; try lra. apply (integer_sub A), integer_Z. Qed.

(* A running total: it rises from k to k + 1 by g k. *)
Definition total (g : R -> R) (k : R) : R := sum g 0 (k - 1) - sum (fun i => g (- i - 1)) 0 (- k - 1).
Lemma total_step g {k} : integer k -> total g (k + 1) - total g k = g k.
Proof.
  intros K. unfold total, sum. replace (k + 1 - 1) with k by lra. replace (- (k + 1) - 1) with (- k - 1 - 1) by lra.
  pose proof (integer_Z 0) as O. pose proof (integer_Z 1) as U.
  assert (M : integer (- k - 1)) by (apply (@integer_equal _ (0 - k - 1)); [lra | auto using integer_sub]).
  destruct (Rle_lt_dec 0 k) as [L|L].
  - rewrite (over_last _ _ _ O K L), !(over_empty _ _ (fun i => g (- i - 1))); auto using integer_sub; lra.
  - rewrite (over_last _ _ _ O M), !(over_empty _ _ g); auto using integer_sub; try lra; [|apply (round_up M); lra].
    replace (- (- k - 1) - 1) with k; lra.
Qed.

Lemma sum_total g {a b} : integer a -> integer b -> a <= b -> sum g a b = total g (b + 1) - total g a.
Proof.
  intros A. revert b. unfold sum. apply (upwards (fun b => over Rplus 0 g a b = total g (b + 1) - total g a) A).
  - rewrite (over_single _ _ _ A), (total_step g A). lra.
  - intros k K L IH. rewrite (over_next _ _ _ A K), IH, <- (total_step g (integer_add K (integer_Z 1))); lra.
Qed.

Lemma telescope (rel : R -> R -> Prop) g (G : R -> R) {a b} :
  (forall x y u v, rel x y -> rel u v -> rel (x + u) (y + v)) -> integer a -> integer b -> a <= b ->
  (forall k, integer k -> a <= k <= b -> rel (g k) (G (k + 1) - G k)) ->
  rel (total g (b + 1) - total g a) (G (b + 1) - G a).
Proof.
  intros Add A B L H. generalize (Rle_refl b).
  apply (upwards (fun c => c <= b -> rel (total g (c + 1) - total g a) (G (c + 1) - G a)) A); try assumption.
  - intros _. rewrite (total_step g A). apply (H a A). lra.
  - intros k K Low IH High. pose proof (integer_add K (integer_Z 1)) as N.
    replace (total g (k + 1 + 1) - total g a) with (total g (k + 1) - total g a + g (k + 1)) by (rewrite <- (total_step g N); lra).
    replace (G (k + 1 + 1) - G a) with (G (k + 1) - G a + (G (k + 1 + 1) - G (k + 1))) by lra.
    apply Add; [apply IH | apply (H _ N)]; lra.
Qed.

Lemma le_adds x y u v : x <= y -> u <= v -> x + u <= y + v.
Proof. lra. Qed.

Lemma ge_adds x y u v : x >= y -> u >= v -> x + u >= y + v.
Proof. lra. Qed.

Lemma eq_adds (x y u v : R) : x = y -> u = v -> x + u = y + v.
Proof. lra. Qed.

Lemma sum_reflected g c {a b} : integer a -> integer b -> integer c -> a <= b ->
  sum (fun k => g (c - k)) a b = total g (c - a + 1) - total g (c - b).
Proof.
  intros A B C L. rewrite (sum_total _ A B L), (telescope eq _ (fun k => - total g (c - k + 1)) eq_adds A B L).
  - replace (c - (b + 1) + 1) with (c - b); lra.
  - intros k K _. rewrite <- (total_step g (integer_sub C K)). replace (c - (k + 1) + 1) with (c - k); lra.
Qed.

(* A term of a sum may be replaced by its mirror image across the range. *)
Lemma sum_mirrored (g h d : R -> R) {a b} : integer a -> integer b ->
  (forall k, h k - g k = d (a + b - k) - d k) -> sum g a b = sum h a b.
Proof.
  intros A B E. destruct (Rle_lt_dec a b) as [L|L]; [|unfold sum; now rewrite !over_empty].
  pose proof (sum_reflected d (a + b) A B (integer_add A B) L) as M. set (m := fun k => d (a + b - k)) in M.
  replace (a + b - a) with b in M by lra. replace (a + b - b) with a in M by lra. rewrite (sum_total _ A B L) in M.
  rewrite !(sum_total _ A B L), (telescope eq h (fun k => total g k + total m k - total d k) eq_adds A B L); [lra|].
  intros k K _. generalize (E k) (total_step g K) (total_step m K) (total_step d K). unfold m. lra.
Qed.

Definition product_before (g : R -> R) (a k : R) : R := product g a (k - 1).
Lemma product_is_before g a b : product g a b = product_before g a (b + 1).
Proof. unfold product_before. f_equal. lra. Qed.

Lemma product_empty g {a k} : integer a -> integer k -> k <= a -> product_before g a k = 1.
Proof. intros A K L. apply (over_empty _ _ _ A (integer_sub K (integer_Z 1))). lra. Qed.

Lemma product_step g {a k} : integer a -> integer k -> a <= k -> product_before g a (k + 1) = product_before g a k * g k.
Proof. intros. rewrite <- product_is_before. now apply over_last. Qed.

Lemma over_attained op g {a b} : (forall x y, op x y = x \/ op x y = y) -> integer a -> integer b -> a <= b ->
  exists k, integer k /\ a <= k /\ k <= b /\ over op (g a) g a b = g k.
Proof.
  intros Op A. revert b. apply (upwards (fun b => exists k, integer k /\ a <= k /\ k <= b /\ over op (g a) g a b = g k) A).
  - exists a. rewrite (over_single _ _ _ A). destruct (Op (g a) (g a)); repeat split; auto; lra.
  - intros b B L (k & K & Low & High & E). rewrite (over_next _ _ _ A B), E by lra.
    destruct (Op (g k) (g (b + 1))); [exists k | exists (b + 1)]; repeat split; auto using integer_add, integer_Z; lra.
Qed.

Lemma maximum_attained g {a b} : integer a -> integer b -> a <= b ->
  exists k, integer k /\ a <= k /\ k <= b /\ maximum g a b = g k.
Proof. apply over_attained. intros. apply Rmax_case; auto. Qed.

Lemma minimum_attained g {a b} : integer a -> integer b -> a <= b ->
  exists k, integer k /\ a <= k /\ k <= b /\ minimum g a b = g k.
Proof. apply over_attained. intros. apply Rmin_case; auto. Qed.

Lemma over_covers op (rel : R -> R -> Prop) s g {a b k} : (forall x y, rel y (op x y)) -> (forall z x y, rel z x -> rel z (op x y)) ->
  integer a -> integer b -> integer k -> a <= k -> k <= b -> rel (g k) (over op s g a b).
Proof.
  intros New Old A B K Low High. apply (upwards (fun b => rel (g k) (over op s g a b)) K); try assumption.
  - now rewrite over_last.
  - intros c C L IH. rewrite (over_next _ _ _ A C) by lra. now apply Old.
Qed.

Lemma maximum_covers g {a b k} : integer a -> integer b -> integer k -> a <= k -> k <= b -> g k <= maximum g a b.
Proof. apply (over_covers Rmax Rle); intros; unfold Rmax; destruct Rle_dec; lra. Qed.

Lemma minimum_covers g {a b k} : integer a -> integer b -> integer k -> a <= k -> k <= b -> g k >= minimum g a b.
Proof. apply (over_covers Rmin Rge); intros; unfold Rmin; destruct Rle_dec; lra. Qed.

(*** Factorials ***)

Fixpoint Zfact (n : nat) : Z := match n with O => 1 | S m => Zfact m * (1 + Z.of_nat m) end.
Lemma factorial_is x : factorial x = Zfact (Z.to_nat (Int_part x)).
Proof.
  unfold factorial, product, over. rewrite Int_part_Z, Z.sub_add.
  induction (Z.to_nat _) as [|n IH]; [reflexivity|]. cbn [fold Zfact]. now rewrite IH, mult_IZR.
Qed.

Lemma factorial_value (n v : Z) {x : R} : x = n -> Zfact (Z.to_nat n) = v -> factorial x = v.
Proof. intros -> <-. now rewrite factorial_is, Int_part_Z. Qed.

Lemma integer_factorial x : integer (factorial x).
Proof. rewrite factorial_is. apply integer_Z. Qed.

Lemma factorial_positive x : 0 < factorial x.
Proof. rewrite factorial_is. apply IZR_lt. induction (Z.to_nat _); cbn [Zfact]; [lia | apply Z.mul_pos_pos; lia]. Qed.

Lemma factorial_step a : integer a -> 0 <= a - 1 -> factorial a - a * factorial (a - 1) = 0.
Proof. intros A L. unfold factorial, product. rewrite (over_last _ _ _ (integer_Z 1) A); lra. Qed.

Lemma factorial_next {k} : integer k -> 0 <= k -> factorial (k + 1) = factorial k * (k + 1).
Proof. intros K L. apply (over_next Rmult 1 (fun k => k) (integer_Z 1) K). lra. Qed.

Lemma factorial_rises a b : integer a -> integer b -> 0 <= a -> 0 <= b - a -> 0 <= factorial b - factorial a.
Proof.
  intros A B N L. apply (upwards (fun b => 0 <= factorial b - factorial a) A); try assumption; try lra.
  intros k K Low IH. rewrite (factorial_next K) by lra. generalize (factorial_positive k). nra.
Qed.

Lemma factorial_grows {m n} : integer m -> integer n -> 0 <= m -> m <= n ->
  exists t, 0 < t /\ t <= 1 /\ factorial n = factorial m * exp ((n - m) * ln (m + 1)) * / t.
Proof.
  intros M N P L. pose proof (factorial_positive m) as Fm. pose proof (factorial_positive n) as Fn.
  assert (H : factorial m * exp ((n - m) * ln (m + 1)) <= factorial n).
  { apply (upwards (fun n => factorial m * exp ((n - m) * ln (m + 1)) <= factorial n) M); try assumption.
    - replace ((m - m) * _) with 0 by ring. rewrite exp_0. lra.
    - intros k K Low IH. rewrite (factorial_next K), <- (@exp_merge ((k - m) * ln (m + 1)) (ln (m + 1))), exp_ln by lra.
      generalize (factorial_positive k). nra. }
  pose proof (strict_product Fm (exp_pos ((n - m) * ln (m + 1)))) as Low. set (low := factorial m * _) in *.
  exists (low / factorial n). assert (low = low / factorial n * factorial n) by (field; lra).
  split; [nra | split; [nra | field; lra]].
Qed.

Lemma binomial_inside {n k} : 0 <= k -> 0 <= n - k -> binomial n k = factorial n * / (factorial k * factorial (n - k)).
Proof. intros. apply chosen. lra. Qed.

Lemma binomial_outside {n k} : k < 0 \/ n < k -> binomial n k = 0.
Proof. intros. apply passed. lra. Qed.

Lemma binomial_zero {n} : 0 <= n -> binomial n 0 = 1.
Proof.
  intros. rewrite binomial_inside, (@factorial_value 0 1 0), Rminus_0_r by (reflexivity || lra).
  generalize (factorial_positive n). intros. field. lra.
Qed.

Lemma binomial_step {n v} (k : Z) : integer n -> (0 <=? k)%Z = true -> binomial n k = v ->
  binomial n (k + 1)%Z = v * (n - k) * / (k + 1)%Z.
Proof.
  intros N K <-. apply Z.leb_le, IZR_le in K. rewrite plus_IZR. pose proof (integer_Z k) as I.
  destruct (Rle_lt_dec (k + 1) n) as [L|L].
  - rewrite !binomial_inside, (factorial_next I K) by lra. replace (n - k) with (n - (k + 1) + 1) by lra.
    rewrite factorial_next by (auto using integer_sub, integer_add, integer_Z; lra).
    generalize (factorial_positive k) (factorial_positive (n - (k + 1))). intros. field. lra.
  - rewrite (@binomial_outside n (k + 1)) by lra. destruct (round_up (integer_sub I N)) as [H|H]; [lra | |].
    + rewrite binomial_outside; lra.
    + replace (n - k) with 0; lra.
Qed.

(*** Numerical bounds ***)

Lemma product_within {a b al ah bl bh} l h : al <= a <= ah -> bl <= b <= bh ->
  l <= al * bl <= h /\ l <= al * bh <= h /\ l <= ah * bl <= h /\ l <= ah * bh <= h -> l <= a * b <= h.
Proof.
  assert (Line : forall c x xl xh, xl <= x <= xh -> l <= c * xl <= h -> l <= c * xh <= h -> l <= c * x <= h).
  { intros c. destruct (Rle_lt_dec 0 c); intros; split; nra. }
  intros A B (H1 & H2 & H3 & H4). rewrite Rmult_comm. apply (Line b a al ah A); rewrite Rmult_comm; now apply (Line _ b bl bh).
Qed.

Lemma inverse_within {x xl xh} l h : xl <= x <= xh -> 0 < xl * xh /\ l <= / xh /\ / xl <= h -> l <= / x <= h.
Proof.
  assert (Falls : forall a b, a <= b -> 0 < a * b -> / b <= / a).
  { intros a b L P. assert (a <> 0 /\ b <> 0) as [] by (split; nra). apply (Rmult_le_reg_l (a * b) _ _ P).
    replace (a * b * / b) with a by now field. now replace (a * b * / a) with b by now field. }
  intros [A B] (P & L & H). assert (S : 0 < xl \/ xh < 0) by nra.
  assert (0 < xl * x /\ 0 < x * xh) as [] by (destruct S; split; nra).
  generalize (Falls xl x) (Falls x xh). lra.
Qed.

Lemma inverse_beyond {x f} h : f <= x -> 0 < f /\ / f <= h -> 0 / 1 <= / x <= h.
Proof. intros L [F H]. generalize (Rinv_0_lt_compat x) (Rinv_le_contravar f x F L). lra. Qed.

Lemma floor_within {x xl xh} (l h : Z) : xl <= x <= xh -> l <= xl /\ xh < h + 1 -> l / 1 <= floor x <= h / 1.
Proof.
  generalize (floor_bounds x) (round_up (integer_sub (integer_floor x) (integer_Z l))).
  generalize (round_up (integer_sub (integer_Z h) (integer_floor x))). lra.
Qed.

Lemma cos_within x : -1 / 1 <= cos x <= 1 / 1.
Proof. generalize (COS_bound x). lra. Qed.

Lemma pi_within : 3 / 1 <= PI <= 4 / 1.
Proof. generalize PI2_3_2 PI_4. lra. Qed.

Lemma exp_within {x xl xh l h} : xl <= x <= xh -> l <= exp xl -> exp xh <= h -> l <= exp x <= h.
Proof. generalize (exp_rises xl x) (exp_rises x xh). lra. Qed.

Lemma ln_within {x xl xh l h} : xl <= x <= xh -> exp l <= xl -> xh <= exp h -> l <= ln x <= h.
Proof. generalize (exp_pos l) (ln_rises (exp l) x) (ln_rises x (exp h)). rewrite !ln_exp. lra. Qed.

(* exp q is at least (1 + q / 2^k)^(2^k), here with p binary places, rounded down. *)
Fixpoint squares (k : nat) (p m : Z) : Z := match k with O => m | S j => squares j p (Z.shiftr (m * m) p) end.
Definition exp_test (k : nat) (p a b c d : Z) : bool :=
  let m := (2 ^ p + a * 2 ^ p / (b * 2 ^ Z.of_nat k))%Z in
  ((0 <=? p) && (0 <? b) && (0 <? d) && (0 <=? m) && (c * 2 ^ p <=? d * squares k p m))%Z%bool.
Lemma exp_at_least k p (a b c d : Z) : exp_test k p a b c d = true -> c / d <= exp (a / b).
Proof.
  unfold exp_test. rewrite !Bool.andb_true_iff, !Z.leb_le, !Z.ltb_lt. intros ((((P & B) & D) & M) & C).
  assert (U : (0 < 2 ^ p)%Z) by (apply Z.pow_pos_nonneg; lia). pose proof (IZR_lt _ _ U) as U'.
  assert (Squares : forall j m y, (0 <= m)%Z -> m <= (2 ^ p)%Z * exp y -> squares j p m <= (2 ^ p)%Z * exp (2 ^ j * y)).
  { induction j as [|j IH]; intros m y N L; cbn [squares pow]; [now rewrite Rmult_1_l|].
    replace (2 * 2 ^ j * y) with (2 ^ j * (y + y)) by ring. rewrite Z.shiftr_div_pow2 by exact P.
    apply IH; [apply Z.div_pos; [apply Z.square_nonneg | exact U]|]. apply IZR_le in N. apply (Rmult_le_reg_l _ _ _ U').
    generalize (IZR_le _ _ (Z.mul_div_le (m * m) _ U)) (Rmult_le_compat _ _ _ _ N N L L). rewrite !mult_IZR, exp_plus. lra. }
  assert (K : (0 < b * 2 ^ Z.of_nat k)%Z) by (apply Z.mul_pos_pos; [|apply Z.pow_pos_nonneg]; lia).
  pose proof (IZR_le _ _ (Z.mul_div_le (a * 2 ^ p) _ K)) as Q. apply IZR_lt in K, B, D. apply IZR_le in C.
  rewrite !mult_IZR, <- ?(pow_IZR 2 k) in *. pose proof (pow_lt 2 k Rlt_0_2) as T.
  set (y := a / (b * 2 ^ k)). assert (Y : a = b * 2 ^ k * y :> R) by (unfold y; field; lra).
  replace (a / b) with (2 ^ k * y) by (unfold y; field; lra). clearbody y. apply (Squares k _ y) in M.
  - apply (Rmult_le_reg_l _ _ _ (strict_product D U')). replace (d * _ * (c / d)) with (c * (2 ^ p)%Z) by (field; lra). nra.
  - rewrite plus_IZR. assert ((a * 2 ^ p / (b * 2 ^ Z.of_nat k))%Z <= (2 ^ p)%Z * y) by (apply (Rmult_le_reg_l _ _ _ K); rewrite Y in Q; lra).
    generalize (exp_ineq1_le y). nra.
Qed.

Lemma exp_at_most k p (a b c d : Z) : ((0 <? d)%Z && exp_test k p (- a) b d c)%bool = true -> exp (a / b) <= c / d.
Proof.
  rewrite Bool.andb_true_iff, Z.ltb_lt. intros [D T]. assert (C : (0 < c)%Z).
  { revert T. unfold exp_test. rewrite !Bool.andb_true_iff, !Z.ltb_lt. tauto. }
  apply exp_at_least in T. apply IZR_lt in C, D. pose proof (Rdiv_lt_0_compat _ _ D C) as P.
  apply (Rinv_le_contravar _ _ P) in T. rewrite <- exp_Ropp, opp_IZR in T.
  replace (a / b) with (- (- a / b)) by lra. now replace (c / d) with (/ (d / c)) by (field; lra).
Qed.

(*** Expansions ***)

Lemma floor_expansion x : exists t, -1 <= t <= 0 /\ floor x = x + t.
Proof. exists (floor x - x). generalize (floor_bounds x). lra. Qed.

Lemma cos_expansion x : exists t, -1 <= t <= 1 /\ cos x = 0 + t.
Proof. exists (cos x). generalize (COS_bound x). lra. Qed.

(* Cauchy's mean value theorem, against v^(k + 1). *)
Lemma remainder (h h' : R -> R) (P : R -> Prop) (k : nat) v l u : l <= 0 <= u -> l <= v <= u -> h 0 = 0 ->
  (forall c, l <= c <= u -> derivable_pt_lim h c (h' c) /\ exists t, P t /\ h' c = t * c ^ k) ->
  exists t, P t /\ h v = t * v ^ S k / INR (S k).
Proof.
  intros Z V H0 H. assert (K : 0 < INR (S k)) by (apply lt_0_INR; lia).
  assert (Between : forall a b, l <= a -> a < b -> b <= u -> a * b = 0 ->
                    exists t, P t /\ h b - h a = t * (b ^ S k - a ^ S k) / INR (S k)).
  { intros a b A L B E. assert (D : forall c, a <= c <= b -> derivable_pt h c) by (intros c C; exists (h' c); apply H; lra).
    assert (D' : forall c, a < c < b -> derivable_pt h c) by (intros; apply D; lra).
    destruct (MVT h (fun x => x ^ S k) a b D' (fun c _ => derivable_pt_pow (S k) c) L) as (c & C & M);
      [intros; now apply derivable_continuous_pt, D | intros; apply derivable_continuous_pt, derivable_pt_pow|].
    destruct (H c) as (Dc & t & T & Et); [lra|]. exists t. split; [exact T|].
    rewrite (derive_pt_eq_0 _ _ _ _ Dc), (derive_pt_eq_0 _ _ _ _ (derivable_pt_lim_pow c (S k))), Et in M. cbn [pred] in M.
    assert (N : c ^ k <> 0) by (apply pow_nonzero; nra). apply (Rmult_eq_reg_r (INR (S k) * c ^ k)); [|nra].
    rewrite <- M. field. lra. }
  assert (Zero : 0 ^ S k = 0) by (simpl; lra).
  destruct (Rtotal_order v 0) as [L|[->|L]];
    [destruct (Between v 0) as (t & T & E) | destruct (H 0 Z) as (_ & t & T & _) | destruct (Between 0 v) as (t & T & E)];
    try lra; exists t; rewrite ?Zero, ?H0 in *; (split; [exact T | lra]).
Qed.

Fixpoint series (coefficient : nat -> R) (k : nat) (v : R) : R :=
  match k with O => 0 | S j => series coefficient j v + coefficient j * v ^ S j / INR (S j) end.
Fixpoint slope (coefficient : nat -> R) (k : nat) (v : R) : R :=
  match k with O => 0 | S j => slope coefficient j v + coefficient j * v ^ j end.
Lemma series_slope c k v : derivable_pt_lim (series c k) v (slope c k v) /\ series c k 0 = 0.
Proof.
  induction k as [|k [D Z]]; cbn [series slope]; [split; [apply derivable_pt_lim_const | reflexivity]|].
  split; [|rewrite Z; cbn [pow]; lra]. apply (derivable_pt_lim_plus _ _ _ _ _ D).
  replace (c k * v ^ k) with (c k * (INR (S k) * v ^ pred (S k)) / INR (S k)) by (cbn [pred]; field; now apply not_0_INR).
  apply derivable_pt_lim_div_scal, (derivable_pt_lim_scal (fun x => x ^ S k)), derivable_pt_lim_pow.
Qed.

Lemma ln_expansion (k : nat) {s v l u} tl th : 0 < s -> l <= v <= u ->
  -1 < l <= 0 /\ 0 <= u /\ tl * (1 + u) <= 1 <= th * (1 + l) /\ 0 <= tl ->
  exists t, tl <= t <= th /\ ln (s * (1 + v)) = ln s + series (pow (-1)) k v + t * (-1) ^ k * v ^ S k / INR (S k).
Proof.
  intros S V (L & U & T & N). rewrite ln_mult by lra.
  destruct (remainder (fun x => ln (1 + x) - series (pow (-1)) k x) (fun x => / (1 + x) * (0 + 1) - slope (pow (-1)) k x)
                      (fun t => exists w, tl <= w <= th /\ t = w * (-1) ^ k) k v l u) as (t & (w & W & ->) & E); try lra.
  - rewrite Rplus_0_r, ln_1, (proj2 (series_slope _ _ 0)). lra.
  - intros c C. split.
    + apply derivable_pt_lim_minus; [|apply series_slope]. apply (derivable_pt_lim_comp (fun x => 1 + x) ln).
      * apply derivable_pt_lim_plus; [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
      * apply derivable_pt_lim_ln. lra.
    + exists (/ (1 + c) * (-1) ^ k). split.
      * exists (/ (1 + c)). assert (0 < th) by nra.
        repeat split; apply (Rmult_le_reg_l (1 + c)); rewrite ?Rinv_r; nra.
      * clear - C L. induction k as [|k IH]; cbn [slope pow]; [lra|].
        replace (slope (pow (-1)) k c) with (/ (1 + c) - / (1 + c) * (-1) ^ k * c ^ k) by lra. field. lra.
  - exists w. lra.
Qed.

Definition over_factorial (j : nat) : R := / INR (fact j).
Lemma exp_expansion (k : nat) a {v l u tl th} : l <= v <= u -> l <= 0 <= u -> tl <= exp l -> exp u <= th ->
  exists t, tl <= t <= th /\
            exp (a + v) = exp a * (1 + series over_factorial k v + t * over_factorial k * v ^ S k / INR (S k)).
Proof.
  intros V Z L U. rewrite exp_plus.
  assert (Next : forall j, over_factorial (S j) = over_factorial j / INR (S j)).
  { intros j. unfold over_factorial. rewrite fact_simpl, mult_INR. field. split; first [apply INR_fact_neq_0 | now apply not_0_INR]. }
  assert (First : over_factorial 0 = 1) by (unfold over_factorial; simpl; lra).
  assert (Same : forall j x, slope over_factorial (S j) x = 1 + series over_factorial j x).
  { induction j as [|j IH]; intros x; [simpl; lra|]. specialize (IH x). cbn [slope series] in *. rewrite IH, Next. lra. }
  assert (H : forall j x, l <= x <= u -> exists t, (exists w, tl <= w <= th /\ t = w * over_factorial j) /\
                                                  exp x - slope over_factorial j x = t * x ^ j).
  { induction j as [|j IH]; intros x X.
    - exists (exp x * over_factorial 0). split; [exists (exp x); now split; [apply (exp_within X)|] | rewrite First; simpl; lra].
    - destruct (remainder (fun x => exp x - (1 + series over_factorial j x)) (fun x => exp x - (0 + slope over_factorial j x))
                          (fun t => exists w, tl <= w <= th /\ t = w * over_factorial j) j x l u Z X) as (t & (w & W & ->) & E).
      + rewrite exp_0, (proj2 (series_slope _ _ 0)). lra.
      + intros c C. split; [|rewrite Rplus_0_l; now apply IH].
        apply derivable_pt_lim_minus; [apply derivable_pt_lim_exp|].
        apply derivable_pt_lim_plus; [apply derivable_pt_lim_const | apply series_slope].
      + exists (w * over_factorial (S j)). split; [now exists w | rewrite Same, Next; lra]. }
  destruct (H (S k) v V) as (t & (w & W & ->) & E). exists w. split; [exact W|]. f_equal. rewrite Same, Next in E. lra.
Qed.

(* Writes out the series in h. *)
Ltac expanded h := generalize h; clear; cbv [series over_factorial fact Nat.mul Nat.add INR Rdiv]; lra.

(* From f on, exp (b * x) * x^a * ln x^d falls if the slope of its logarithm is not positive at f. *)
Lemma scale_falls b a d a' d' {f x} : 1 < f -> f <= x ->
  0 <= d' -> 0 <= d' - d -> 0 <= a' -> 0 <= (a' - a) * ln f - d' -> 0 <= - (b * f + a') ->
  0 <= exp (b * f + a * ln f + d * ln (ln f)) - exp (b * x + a * ln x + d * ln (ln x)).
Proof.
  intros F X D0 D1 A0 A1 B. apply exp_rises. assert (F0 : 0 < f) by lra. assert (X0 : 0 < x) by lra.
  assert (Lf : 0 < ln f) by (rewrite <- ln_1; apply ln_increasing; lra).
  assert (M1 : 0 <= ln x - ln f) by (apply ln_rises; lra). assert (Lx : 0 < ln x) by lra.
  pose proof (ln_rises _ _ Lf M1) as M2. assert (M0 : 0 <= x - f) by lra.
  assert (S2 : d' * (ln (ln x) - ln (ln f)) <= (a' - a) * (ln x - ln f)).
  { apply (Rmult_le_reg_l _ _ _ Lf). generalize (weak_product D0 (ln_tangent _ _ Lx Lf)) (weak_product A1 M1). lra. }
  assert (S1 : a' * (ln x - ln f) <= - b * (x - f)).
  { apply (Rmult_le_reg_l _ _ _ F0). generalize (weak_product A0 (ln_tangent _ _ X0 F0)) (weak_product B M0). lra. }
  generalize (weak_product D1 M2). lra.
Qed.
