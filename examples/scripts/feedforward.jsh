// Run with: intersample script examples/scripts/feedforward.jsh
// Which inversion tracks a fast move best, between the samples too?
var stage = tf("0.3125(s^2+15s+1500)/(s^2(s^2+37.5s+3750))");
System.out.println(SamplingZeros.of(stage, 0.02));
System.out.println(Inversion.of(stage, 0.02, 1.2, Reference.move(0.4, 0.06, 0.001, 3)).rank());
