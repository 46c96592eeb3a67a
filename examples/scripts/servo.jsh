// Run with: intersample script examples/scripts/servo.jsh
// How slowly may the servo be sampled, and with which controller?
var analog = Redesign.of(tf("10/(s(s+1))"), tf("(0.416s+1)/(0.139s+1)"));

for (double period : new double[] {0.157, 0.314, 0.42}) {
    var problem = analog.period(period);
    System.out.println("period " + period + " s");
    System.out.println(problem.compare(problem.tustin(), problem.fir(8), problem.lowOrder(1)));
}
