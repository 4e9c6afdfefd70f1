import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.Slots;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.host.internal.engine.Engine;
import org.qweft.host.internal.osgi.ShippedBundles;

/**
 * Reads programs, one to a line in Base64, and prints for each a line of JSON: its qubits, and the
 * gates that the engine makes of it, with all loops and calls written out.
 */
public final class PrintGates {
  private PrintGates() {}

  public static void main(String[] bundles) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    try (Engine engine = new Engine(ShippedBundles.in(Path.of(bundles[0])))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        StringBuilder out = new StringBuilder();
        try {
          Source source = new Source("test", Base64.getDecoder().decode(line), null);
          Program program = engine.program(source, Settings.DEFAULTS);
          Slots slots = new Slots(program.slots(), program.slots(), extern -> 0);
          print(program.body(), IntStream.range(0, program.qubits()).boxed().toList(), slots, out);
          System.out.println("[" + program.qubits() + out + "]");
        } catch (RuntimeException e) {
          System.out.println(e);
        }
      }
    }
  }

  private static void print(List<Statement> body, List<Integer> qubits, Slots slots, StringBuilder out) {
    for (Statement statement : body) {
      if (statement instanceof Statement.Apply apply) {
        out.append(",[\"" + apply.gate() + "\"," + apply.qubits().stream().map(qubits::get).toList() + "]");
      } else if (statement instanceof Statement.Phase phase) {
        out.append(",[" + ((Expr.Constant) phase.angle()).value() + ",[" + qubits.get(phase.qubit()) + "]]");
      } else if (statement instanceof Statement.Call call) {
        print(call.assignments(), qubits, slots, out);
        print(call.subroutine().body(), call.qubits().stream().map(qubits::get).toList(), slots, out);
      } else if (statement instanceof Statement.Assign assign) {
        slots.assign(assign.slot(), assign.value());
      } else if (statement instanceof Statement.Branch branch) {
        print(slots.test(branch.condition()) ? branch.then() : branch.otherwise(), qubits, slots, out);
      } else if (statement instanceof Statement.Repeat loop) {
        IntStream.range(0, loop.passes().intValueExact()).forEach(pass -> print(loop.body(), qubits, slots, out));
      } else {
        throw new IllegalArgumentException("this is no gate: " + statement);
      }
    }
  }
}
