package org.intersample.io.internal.script;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes random scripts from rules. In a rule, a capital word in angle brackets stands for one of the choices of that name. */
final class ScriptGrammar {
    private static final Pattern SLOT = Pattern.compile("<([A-Z]++)>");
    private static final int DEEPEST = 3;

    private final Map<String, List<String>> choices = new HashMap<>();
    private final double leastShare;

    /** Each line is "NAME choice ¦ choice". The first line of a name holds its choices that end the recursion. */
    ScriptGrammar(double leastShare, String rules) {
        this.leastShare = leastShare;
        rules.lines().forEach(line -> {
            String[] parts = line.split(" ", 2);
            List<String> listed =
                    Arrays.stream(parts[1].split("¦", -1)).map(String::strip).toList();
            choices.putIfAbsent(parts[0] + " last", listed);
            choices.computeIfAbsent(parts[0], name -> new ArrayList<>()).addAll(listed);
        });
    }

    /** The share of the values that must be read, not refused. */
    double leastShare() {
        return leastShare;
    }

    String script(long seed) {
        return expanded("<SCRIPT>", new Random(seed * 7919), -2).replace('¶', '\n') + "\n";
    }

    private String expanded(String text, Random random, int depth) {
        return SLOT.matcher(text).replaceAll(slot -> {
            List<String> options = choices.get(slot.group(1) + (depth >= DEEPEST - 1 ? " last" : ""));
            return Matcher.quoteReplacement(expanded(options.get(random.nextInt(options.size())), random, depth + 1));
        });
    }

    /** S is a positive scalar, V a row of three, M a 2x2 matrix, P a polynomial and G a proper model. */
    static final ScriptGrammar OCTAVE = new ScriptGrammar(0.75, """
            SCRIPT a = <N>; b = <N>; v = [<N> -<N> <N>]; M = [<N> 1; -1 <N>]; s = tf('s'); H = tf(<N>, [1 <N>]); r.k = <N>;¶<DO>¶<DO>¶<DO>¶<DO>¶x = [<V>, <S>, reshape(<M>, 1, 4)];¶G = <G>;
            N 1 ¦ 2 ¦ 3 ¦ 0.5 ¦ 1.25 ¦ .75 ¦ 2.5e0 ¦ 4. ¦ 15e-1
            I 1 ¦ 2 ¦ end
            S <N> ¦ a ¦ b ¦ r.k ¦ pi
            S (<S> + <S>) ¦ <S>*<S> ¦ <S>/<S> ¦ <N>^-<N> ¦ <N>^2^-1 ¦ sqrt(<S>) ¦ (1+abs(v(<I>))) ¦ (1+abs(det(<M>))) ¦ (2+sind(<S>))
            S <N>\\<S> ¦ exp(-<N>) ¦ db2mag(<N>) ¦ numel(0:0.1:<N>) ¦ (1+max(abs(<V>))) ¦ (1+mod(-7, <N>)) ¦ (1+(<N> > <N>)) ¦ abs(<N>+<N>*1i)
            S (1+abs(polyval(<P>, <N>))) ¦ length(<P>) ¦ (1+norm(<V>)) ¦ (1+round(<N>)) ¦ max(abs(roots([1 <N> 7]))) ¦ size(<V>', 1) ¦ atan2(<S>, <S>)
            V v ¦ [<N> -<N> +<N>] ¦ [a - 1 b -1] ¦ (1:3) ¦ [a' b' 1'] ¦ [a (1) b]
            V (<V> + <V>) ¦ (<V>.*<V>) ¦ (<S>*<V>) ¦ (-<V>.^2) ¦ v([3 1 2]) ¦ v(end:-1:1) ¦ [M(<I>, :), <S>] ¦ [M(:, <I>); <S>]' ¦ fliplr(<V>)
            V conv([1 <S>], [<S> 1]) ¦ poly(<M>) ¦ poly([-1+2i, -1-2i]) ¦ linspace(<S>, <S>, 3) ¦ [<S>, ...¶<S> <S>] ¦ (2./(1+abs(<V>))) ¦ M([4 1 2])
            V [sum(<M>) 1] ¦ [diag(<M>)' 0] ¦ sort(<V>) ¦ polyder([<V> 1]) ¦ real([1i 2 3]*(1-2i)) ¦ imag([1i; 2; 3]')
            M M ¦ [a 1; -2 b] ¦ eye(2) ¦ [1, a¶b, -4] ¦ diag([a b])
            M (<M>*<M>) ¦ (<M>.*<M>) ¦ <M>' ¦ (<M> - <S>) ¦ (<M>)^2 ¦ inv([<S> 1; -1 <S>]) ¦ ([<S> 1; -1 <S>]\\<M>) ¦ (<M>/[<S> 1; -1 <S>]) ¦ expm(-[<N> 1; 0 <N>])
            M (<M> + [1 2]) ¦ [v(1:2); v(2:3)] ¦ blkdiag(<S>, <S>) ¦ kron([1; 2], [<S> 1]) ¦ repmat([<S>; 1], 1, 2) ¦ M([2 1], :) ¦ flipud(<M>)
            P [1 <N> <N>] ¦ [<N> 1 1] ¦ [1, <N>, 0]
            P conv([1 <S>], [1 <S>]) ¦ poly([-<S>, -<S>]) ¦ [<S> <S> <S>]
            G H ¦ tf(<N>, [<N> 1]) ¦ (<N>/(s + <N>)) ¦ ss(-<N>, 1, <N>, 0) ¦ zpk(-<N>, [-1+2i -1-2i], <N>)
            G tf([<S> 1], <P>) ¦ (<G>*<G>) ¦ (<G> + <G>) ¦ (<G> - <S>) ¦ (<S>*<G>) ¦ (-<G>) ¦ (<G>)^2 ¦ series(<G>, <G>) ¦ parallel(<G>, <G>) ¦ (<G>/<S>)
            G feedback(<G>, 1/(s + <N>)) ¦ feedback(<G>/(s + <N>), <S>, +1) ¦ (<G>/(1 + <S>/(s + 1))) ¦ pid(<S>, <S>, <S>, <S>) ¦ ((<S>*s + 1)/(s^2 + <S>*s))
            G ss(<M>, [1; <S>], [<S> 1], <N>) ¦ ss(<G>) ¦ tf(<G>) ¦ minreal(tf([1 1], [1 3 2])*tf(<N>, [1 7])) ¦ ([<G>, <G>]*[<G>; 2]) ¦ inv(1 + <S>/(s + 1))
            G ([1 2]*feedback(ss(<M>, eye(2), [1 0; 1 1], 0), <M>)*[1; 0]) ¦ ([1 0]*append(<G>, <G>)*[1; 1]) ¦ tf(place([0 1; <N> 0], [0; 1], [-2 -<N>-2]), [1 1])
            G tf(lqr([0 1; <N> -1], [0; <N>], diag([<N> 1]), <N>), [1 1]) ¦ (dcgain(tf(<S>, [1 <S>]))*<G>)
            DO a = <S>; ¦ b = <S>; % b = 0
            DO v = <V>; ¦ M = <M>; ¦ H = <G>; ¦ r.k = <S>; ¦ v(<I>) = <S>; ¦ M(<I>, :) = [<S> 2]; ¦ M(:, <I>) = <S>; ¦ M(3) = <S>; ¦ a += <S>; ¦ b++;
            DO v(end+1) = <S>; v(<I>) = []; ¦ if <N> > <N> && ~isempty(v), <DO>¶elseif <N> == 2, <DO>¶else <DO>¶end ¦ for k = 1:2, a = a + k; <DO>¶end
            DO k = 0; while k < 3, k++; if k == 2, continue; end; b = b + k; end ¦ f = @(t) t*a + b; a = 7; b = f(<S>); ¦ ¶%{¶a = 0;¶%}¶
            DO switch <N>¶case {1, 2}¶<DO>¶otherwise¶<DO>¶end ¦ c = {<S>, <V>}; a = c{1}; v = c{2}; ¦ [a, b] = deal(<S>, <S>); ¦ v(v < 0) = <S>;
            DO [n, d] = tfdata(tf([1 <N>], [<N> 1])*tf([<N> 1], [1 2]), 'v'); v = n + d; ¦ [n, d] = padecoef(<N>, 2); H = tf(n, d)/(s + 1);
            DO [a, b, w1, w2] = margin(tf(4 + <N>, [1 4 4 0])); b = b/10 + w1*w2; ¦ a = 1 + mod(0.3, 0.1);
            DO [M, B] = ssdata(c2d(ss([-1 <N>; 0 -2], [0; 1], [1 0], 0), 0.1)); ¦ t = 'it''s; a = 0'; ¦ for c = M, a = 1 + abs(c(2)); end
            """);

    /** As above, where L is a list of three. The arrays may be of whole numbers, and may share their memory. */
    static final ScriptGrammar PYTHON = new ScriptGrammar(0.75, """
            SCRIPT import math, copy¶import numpy as np¶from scipy import signal, linalg¶a, b = <N>, <N>¶l = [<N>, <N>, <N>]; v = np.array([<N>, -<N>, <N>]); M = np.array([[<N>, 1], [-1, <N>]]); p = dict(k=<N>)¶<DO>¶<DO>¶<DO>¶<DO>¶x = np.hstack([<V>, <S>, l, v, (<M>).flatten()])¶G = <G>
            N 1 ¦ 2 ¦ 3 ¦ 5 ¦ 0.5 ¦ 1.25 ¦ 2.5e0 ¦ 4. ¦ 1_0
            I 0 ¦ 1 ¦ -1
            S <N> ¦ a ¦ b ¦ p['k'] ¦ np.pi
            S (<S> + <S>) ¦ <S>*<S> ¦ <S>/<S> ¦ <N>**-<N> ¦ 2**2**-1 ¦ np.sqrt(<S>) ¦ (1 + abs(v[<I>])) ¦ (1 + abs(l[<I>])) ¦ (1 + abs(np.linalg.det(<M>)))
            S (1 + -7 % <N>) ¦ (20 + -7 // <N>) ¦ math.exp(-<N>) ¦ len(np.arange(0, <N>, 0.1)) ¦ max(<S>, <S>) ¦ (<S> if <N> < <N> <= 3 else <S>) ¦ (1 + round(<N>))
            S abs(<N> + 2j) ¦ (1 + abs(np.dot(<V>, <V>))) ¦ (1 + abs(np.polyval(<L>, 2))) ¦ (lambda t, u=2: t*u)(<S>) ¦ math.ceil(<N>) ¦ (9 - -2**2) ¦ (0 or <S>)
            L l ¦ [a, b, 1] ¦ [<N>]*3
            L ([<S>] + l[1:]) ¦ l[::-1] ¦ [k*<S> for k in range(1, 4)] ¦ list(<V>) ¦ (<V>).tolist() ¦ [t + u for t, u in zip(<L>, <L>)] ¦ l[:] ¦ [*l[:2], <S>]
            V v ¦ np.array(l) ¦ np.arange(3) ¦ np.ones(3)
            V (<V> + <V>) ¦ (<V>*<L>) ¦ (<S>*<V>) ¦ (-<V>**2) ¦ v[[2, 0, 1]] ¦ v[::-1].copy() ¦ np.append(M[<I>], <S>) ¦ np.concatenate((M[:, <I>], [<S>])) ¦ np.asarray(<L>)
            V np.convolve([1, <S>], [<S>, 1]) ¦ np.polymul([0, 1, <S>], [2, 1]) ¦ np.polyadd(<L>, [1]) ¦ np.poly(<M>) ¦ np.linspace(<S>, <S>, 3) ¦ np.abs(<V>) ¦ (<V>/2)
            V np.array(<L>, dtype=float) ¦ np.append(<M> @ [1, 2], 0) ¦ np.append(np.array([1, 2]) @ <M>, 0) ¦ np.polyder(<L> + [1]) ¦ signal.lti([1], [2, <S>, 1]).den.copy()
            M M ¦ np.array([[a, 1], [-2, b]]) ¦ np.eye(2) ¦ np.diag([a, b])
            M (<M> @ <M>) ¦ (<M>*<M>) ¦ <M>.T.copy() ¦ (<M> - <S>) ¦ (<M>**2) ¦ np.linalg.inv([[<S>, 1], [-1, <S>]]) ¦ np.array(np.matrix(<M>)*np.matrix('1 2; 3 4')) ¦ (<M> + [1, 2])
            M np.vstack([v[:2], v[1:]]) ¦ linalg.block_diag(<S>, <S>) ¦ np.kron([[1], [2]], [[<S>, 1]]) ¦ np.append(<V>, 1).reshape(2, -1) ¦ np.linalg.solve([[<S>, 1], [-1, 2]], <M>)
            M np.block([[np.ones((1, 1)), np.zeros((1, 1))], [v[:2].reshape(1, 2)]]) ¦ linalg.expm(-np.array([[<N>, 1], [0, 2]])) ¦ signal.tf2ss([1, 2], [<S>, 1, <S>])[0]
            G signal.lti([<S>, 1], [<S>, <S>, 1]) ¦ signal.TransferFunction(<S>, np.append(1, <V>)) ¦ signal.ZerosPolesGain([-<S>], [-1+2j, -1-2j], <S>) ¦ <SS> ¦ <SS>*<SS> ¦ <SS> - <SS>
            G signal.lti(*signal.ss2tf(<M>, [[1], [2]], [[1, <S>]], 1)) ¦ signal.lti(*signal.zpk2tf([], [-<S>, -2], <S>)).to_ss() ¦ signal.lti(*signal.tf2zpk([2, <S>], [1, <S>, 5]))
            SS signal.StateSpace(1.0*<M>, [[1], [<S>]], [[<S>, 1]], <N>)
            DO a = <S> ¦ b = <S>  # b = 0
            DO v = <V> ¦ M = <M> ¦ l = <L> ¦ p['k'] = <S> ¦ v[<I>] = <S> ¦ l[<I>] = <S> ¦ M[<I>] = [<S>, 2] ¦ M[:, <I>] = <S> ¦ M[0, 1] += 2 ¦ M[1][0] *= 2 ¦ M[0] *= 3 ¦ v[1:] += 1 ¦ a += <S> ¦ v *= 2
            DO w = v; w[<I>] = <S> ¦ m = l; m[0] = <S> ¦ m = l; m = m + [1]; m[0] = 7 ¦ w = v + 0; w[0] = 7 ¦ q = [l]*2; q[0][1] = <S>; a = 1 + abs(q[1][1]) ¦ m = copy.deepcopy(l); m[0] = 9
            DO if <N> > <N> and not l == None:¶    a = <S>¶elif <N> in (1, 2): b = <S>¶else:¶\tl[0] = <S> ¦ for k, t in enumerate(<L>):¶    if k == 1: continue¶    b = b + k + abs(t)¶else: a += 1
            DO def f(t, u=l):¶    a = 0¶    u[1] = t¶    return t + b¶b = f(<S>) ¦ k = 0¶while True:¶    k += 1¶    if k > <N>: break¶a = k ¦ a, b = b, a ¦ '''¶a = 0¶''' ¦ a = (<S> +¶  <S>) + \\¶ 1
            """);

    /** For python-control. T is a transfer function, Q a state-space model, W a 2x2 model, Z a discrete one and R a row of numbers. Many change a model's arrays, and are refused. */
    static final ScriptGrammar CONTROL = new ScriptGrammar(0.65, """
        SCRIPT import copy¶import numpy as np¶import control as ct¶import control.matlab as ml¶s = ct.tf('s'); a = <N>; c = np.array([1.5, <N>])¶A = np.array([[0., 1], [-<N>, -<N>]]); B = np.array([[0.], [<N>]]); C = np.array([[1., <N>]])¶H = ct.tf([<N>, 1], [2, <N>, 7]); F = ct.tf(<N>, [1, 9]); P = ct.ss(A, B, C, 0)¶<DO>¶<DO>¶x = np.hstack([np.ravel(t) for t in [<R>, a]])¶G = <LAST>
        LAST <G> ¦ <G> ¦ <G> ¦ H ¦ F ¦ P
        N 1 ¦ 2 ¦ 3 ¦ 5 ¦ 0.5 ¦ 1.25 ¦ 4.
        I 0 ¦ 1 ¦ -1
        S <N> ¦ a
        S (1 + abs(<G>(2j))) ¦ (1 + abs(ct.evalfr(<Z>, 0.5j))) ¦ (1 + abs(ct.dcgain(<G>))) ¦ ct.db2mag(<N>) ¦ (1 + abs(ml.dcgain(<Z>))) ¦ <Z>.dt
        T H ¦ F ¦ (<N>/(s + <N>)) ¦ ct.tf([1, <N>], [<N>, 1]) ¦ ct.zpk([-<N>], [-1+2j, -1-2j], <N>) ¦ ct.tf(c, (1, <N>, 2)) ¦ ct.tf(*ct.pade(<N>, 2))
        T (<T>*<G>) ¦ (<T> + <G>) ¦ (<T> - <S>) ¦ (<S> - <T>) ¦ (<S>*<T>) ¦ (-<T>) ¦ (<T>**2) ¦ (<T>/<S>) ¦ (<T>/(1 + <S>*F)) ¦ (<T>*(1 + F)**-1) ¦ (H + H)
        T ct.feedback(<T>, <G>) ¦ <T>.feedback(F, sign=1) ¦ ml.feedback(<S>, <T>) ¦ ct.series(<G>, <T>) ¦ ct.parallel(<T>, <G>, <N>) ¦ ct.negate(<T>) ¦ ct.tf(<G>) ¦ ct.ss2tf(<Q>)
        T ct.minreal(<T>, verbose=False) ¦ (ct.tf([1, 1.05], [1, 3, 2])*<T>).minreal(<TOL>) ¦ ct.tf(*ct.tfdata(<G>)) ¦ ct.tf(*ct.pade(<N>, 3, -1)) ¦ <T>.copy() ¦ ct.ss2tf(A, B, C, <N>)
        T ct.tf([[1, 2]], [[1, 3]])[0, <I>] ¦ ct.tf([[[1, 2]]], [[[1, 3]]]) ¦ ct.tf([[<N>], [2]], [[1], [3]])[0, 0] ¦ ct.tf([0, 0, <N>], [0, 1, 2], 0) ¦ (0*<T> + F)
        TOL 0.1 ¦ 0.01 ¦ 1e-6 ¦ 0.3 ¦ 0
        Q P ¦ ct.ss(-<N>, 1, <N>, 0) ¦ ct.ss(A, [0, 1], [<N>, 1], <N>) ¦ ct.ss(H)
        Q (<Q>*<G>) ¦ (<Q> + <G>) ¦ (<S>*<Q>) ¦ (<Q>/<S>) ¦ (-<Q>) ¦ (<Q>**2) ¦ (1/(1 + P)) ¦ ct.feedback(<Q>, <G>) ¦ ct.ss(<G>) ¦ ct.tf2ss([<N>], [<N>, 1, 2]) ¦ <T>.to_ss()
        Q ct.minreal(<Q>, verbose=False) ¦ ct.minreal(ct.ss(ct.tf([1, 1.05], [1, 3, 2])), <TOL>, verbose=False) ¦ ct.ss(*ct.ssdata(P)) ¦ ct.ss(A - B*<K> - <L>*C, <L>, <K>, 0)
        K ct.place(A, B, [-3, -4]) ¦ ct.acker(A, B, [-3, -<N>]) ¦ ct.lqr(P, np.diag([<N>, 1]), <N>)[0] ¦ ct.lqr(A, B, np.eye(2), [[<N>]])[0]
        L ct.place(A.T, C.T, [-7, -8]).T ¦ ct.acker(A.T, C.T, [-7, -8]).T
        W ct.append(H, F) ¦ ct.ss(A, np.eye(2), [[1, 0], [<N>, 1]], 0) ¦ ct.tf([[[1], [2]], [[1, 0], [<N>]]], [[[1, 1], [1, 2]], [[1, 3], [2, 1]]])
        W (<W>*<W>) ¦ (<W> + <W>) ¦ (<W> + <S>) ¦ (<W> - <G>) ¦ (<G>*<W>) ¦ (<W>*<M>) ¦ (<M>*<W>) ¦ (<W> + <M>) ¦ (<W>/<M>) ¦ (<W>/<S>) ¦ (<G>*<M>) ¦ (<W>**0) ¦ (<W>**2)
        W ct.feedback(ct.ss(<W>), <M>) ¦ ct.append(<Q>, <G>) ¦ ct.series(<W>, <W>) ¦ (<G> + <M>)
        M np.array([[1., 2], [<N>, 7]]) ¦ np.array([[<N>, 1], [-1, 2]])
        G <T> ¦ <Q>
        G <T> ¦ <Q> ¦ <W>[<I>, 0] ¦ (np.array([[1, 2]])*<W>*np.array([[1], [3]]))
        Z ct.c2d(<G>, 0.1) ¦ <G>.sample(0.2, 'tustin') ¦ ct.tf([1, 0], [1, -0.5], 0.1) ¦ ct.sample_system(H, Ts=0.5, method='bilinear') ¦ (<N>*ct.tf(1, [2, 1], dt=0.1)/ct.tf('z'))
        R ct.tfdata(<G>)[1][0][0] ¦ np.polyval(<T>.num[0][0], 0.3) ¦ <T>.den[0][0] ¦ ct.tfdata(<Z>)[1][0][0] ¦ np.polyval(ct.tfdata(<Z>)[0][0][0], 0.3) ¦ np.real(np.poly(<G>.poles())) ¦ np.real(np.poly(ct.zeros(<T>)))
        R <K>[0] ¦ (A - <L>*C) ¦ ct.margin(4*(1 + a)/(s*(s + 2)**2)) ¦ ct.dcgain(<W>) ¦ abs(<W>(1j)) ¦ ct.ssdata(P.sample(0.1))[1] ¦ P.B ¦ c ¦ <S> ¦ len(ct.poles(<Q>))
        DO a = <S> ¦ H = <T> ¦ P = <Q> ¦ F = <T> ¦ H *= <N> ¦ a = <N> ¦ c = 2*c ¦ P = P/<N> ¦ F += <T> ¦ A = A.T ¦ C = <K>*np.ones((1, 2))
        DO H = <T>; P = <Q> ¦ F = <T>; a = <S>
        DO A, B, C, D = ct.ssdata(P); <CHANGE> ¦ A = P.A; B = P.B; <CHANGE> ¦ <CHANGE> ¦ P = ct.ss(H); P.B[0, 0] += 1 ¦ P = P*F; A, B1, C1, D = ct.ssdata(P); C1 *= 2; A = -np.eye(2)
        DO n, d = ct.tfdata(H); <EDIT>; F = ct.tf(n, d) ¦ F = <SHARING>; n, d = F.num, F.den; <EDIT> ¦ n, d = copy.deepcopy(ct.tfdata(H)); <EDIT>; F = ct.tf(n, d)
        DO F = ct.tf([[c]], [[[1, 2]]]); c[0] = 7 ¦ F = ct.tf(c, [1, 2]); c[0] = 7 ¦ H.den_array[0, 0][-1] = 3 ¦ E = ct.tf(H); E.dt = 0.1; E.name = 'z'
        CHANGE B *= 0.5 ¦ A[1, 0] = -7 ¦ B = 2*B ¦ row = A[1]; row += -1 ¦ B[:] = 3
        EDIT n[0][0][0] = 0.5 ¦ d[0][0] *= 2 ¦ d[0][0][-1] += 1 ¦ n[0][0] = np.array([3., 1])
        SHARING -H ¦ ct.tf(H) ¦ H[0, 0] ¦ ct.tf(H.num, H.den) ¦ 1*H ¦ H.copy() ¦ ct.series(H) ¦ ct.append(H, F)[0, 0]
        """);
}
