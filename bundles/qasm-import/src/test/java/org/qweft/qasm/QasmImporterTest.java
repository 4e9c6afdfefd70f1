package org.qweft.qasm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.calls.Statements;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

class QasmImporterTest {
  private static Program read(String text) {
    return new QasmImporter().read(Source.of("f", text.replace('~', '\n')), Settings.DEFAULTS);
  }

  private static double angle(Program program) {
    return ((Expr.Constant) ((Statement.Phase) program.body().get(0)).angle())
        .value()
        .doubleValue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2 | 8/2/2         | 2
      2 | -2^2          | -4
      2 | 2^3^2/256     | 2
      2 | 2^-1          | 0.5
      2 | 1/4+5.e-1*.5  | 0.5
      2 | ln(exp(1.5))  | 1.5
      3 | τ/π           | 2
      3 | 2**3 % 5      | 3
      3 | 3/5           | 0.6
      3 | int(7)/2      | 3
      3 | 0x1_0 >> 0b11 | 2
      3 | int[4]("1110")| -2
      3 | uint[3](13)   | 5
      3 | angle[2](1.5) | 1.5707963267948966
      """)
  void anglesFollowEachVersionsRules(int version, String expression, double value) {
    assertThat(angle(read("OPENQASM " + version + ".0; qreg q[1]; rz(" + expression + ") q[0];")))
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      qreg q[2];~h q[0]~x q[1];                  | f:2:7: expected ';'
      gate a x { b x; }~gate b x { a x; }        | f:1:12: unknown gate b
      gate a(t) x { rz(u) x; }                   | f:1:18: u is neither a parameter
      qreg q[2];~u3(1, 2) q[0];                  | f:2:1: u3 takes 3 parameters, not 2
      qreg q[2];~cx q[1], q[1];                  | f:2:10: cx is given the same qubit twice
      qreg q[2]; qreg r[3];~cx q, r;             | f:2:7: the registers differ in size
      qreg q[2]; creg c[3];~measure q -> c;      | f:2:1: the sizes differ
      qreg q[2];~qreg q[1];                      | f:2:6: q is already declared
      qreg q[1];~rz(1/0) q;                      | f:2:5: division by zero
      opaque magic a; qreg q[1];~magic q;        | f:2:1: the gate magic is opaque
      qubit q;~defcal x $0 { play(d, w); }       | f:2:1: defcal is pulse-level code
      qubit[2] q; int i = measure q[0];~x q[i:]; | f:2:5: this value depends on a measurement
      input float theta;                         | f:1:13: the input theta has no value
      qubit q;~while (true) { h q; }             | f:2:1: this loop never ends
      qubit q;~for int i in [0:10**9] rz(i) q;   | f:2:1: the program unrolls to more than
      def f(int n) { f(n + 1); } qubit q; x r;   | f:1:39: r is not declared
      qreg q[99999999999];                       | f:1:8: a size must be from 0 to 1000000
      include "mine.inc";                        | f:1:9: a program that is not a file cannot include
      OPENQASM 4.0;                              | f:1:10: OpenQASM 4.0 is not supported
      """)
  void aFaultIsNamedWhereItStands(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void openQasm2MayUseTheKeywordsOfVersion3AsNames() {
    assertThat(
            read("OPENQASM 2.0; qreg input[1]; creg bit[1]; gate inv(angle) end { rz(angle) end; } inv(1) input; measure input -> bit; if (bit == 1) x input;")
                .body())
        .hasSize(3);
  }

  @Test
  void aLoopThatIgnoresItsIndexStaysALoop() {
    assertThat(
            read("qubit q; int n; for int i in [1:1000000000] { h q; bit b = measure q; n += b; }")
                .body())
        .first()
        .isInstanceOfSatisfying(
            Statement.Repeat.class, loop -> assertThat(loop.passes()).isEqualTo(1_000_000_000));
  }

  @Test
  void timingAndPragmasLeaveOnlyNotes() {
    Program program =
        read(
            "OPENQASM 3;~#pragma braket verbatim~stretch s; duration d = 2 * 10ns;~@bind x~box[d] { delay[s] $0; }");
    assertThat(program.body()).isEmpty();
    assertThat(program.notes()).hasSize(2);
  }

  @Test
  void anInputTakesAnExpression() {
    assertThat(
            angle(
                new QasmImporter()
                    .read(
                        Source.of("f", "input float θ; qubit q; rz(θ) q;"),
                        new Settings(Map.of("qweft.input.θ", "pi/8")))))
        .isEqualTo(Math.PI / 8);
  }

  @Test
  void includesComeOnlyFromTheProgramsFolderOrTheIncludePath(@TempDir Path root)
      throws IOException {
    Path folder = Files.createDirectory(root.resolve("program"));
    Files.writeString(root.resolve("outside.inc"), "qreg q[3];");
    Files.writeString(folder.resolve("loop.inc"), "include \"loop.inc\";");
    Function<String, Source> including =
        name ->
            new Source("f", ("include \"" + name + "\";").getBytes(StandardCharsets.UTF_8), folder);
    assertThatThrownBy(
            () -> new QasmImporter().read(including.apply("../outside.inc"), Settings.DEFAULTS))
        .hasMessageContaining("is not in the program's folder");
    assertThatThrownBy(
            () -> new QasmImporter().read(including.apply("loop.inc"), Settings.DEFAULTS))
        .hasMessageStartingWith("loop.inc:1:9: 'loop.inc' includes itself");
    assertThat(
            new QasmImporter()
                .read(
                    including.apply("outside.inc"),
                    new Settings(Map.of("qweft.qasm.include-path", root.toString())))
                .qubits())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      int i = 0;~while (i < 10**15 - 1) { i += 1; if (i == 5) break; t q; }          | 4
      int i = 0;~while (i < 1000000000000) { t q; i += 1; if (i == 5) break; }       | 5
      int i = 0;~while (i < 1000000000000) { t q; i += 1; i *= 1000; }               | 4
      int i = 0; int n = 1000000000000;~while (i < n) { t q; i += 1; n /= 1000; }    | 4
      int i = 0; def f() { i = 1000000000000; }~while (i < 1000000000000) { t q; i += 1; f(); } | 1
      """)
  void aLongCounterLoopThatIsCutShortIsRead(String loop, int gates) {
    assertThat(read("OPENQASM 3; qubit q; " + loop).body()).hasSize(gates);
  }

  @ParameterizedTest
  @CsvSource({"i < 7000000, i += 1", "i != 7000000, i = i + 1", "i >= low, i -= 2"})
  void aCounterLoopPastTheLimitIsRefusedBeforeItsFirstPass(String test, String update) {
    // The body would be refused for its unknown gate, were it read.
    String loop = "int i = 0; int low = -14000000;~while (%s) { unknown q; %s; }";
    assertThatThrownBy(() -> read("OPENQASM 3; qubit q; " + loop.formatted(test, update)))
        .hasMessageStartingWith("f:2:1: the program unrolls to more than");
  }

  @Test
  void aProgramThatIsCountedFirstKeepsAllItsGates() {
    Program program = read("qreg q[700000]; gate g a { h a; } x q; y q; z q; g q[0];");
    assertThat(program.body()).hasSize(2_100_001);
    assertThat(((Statement.Call) program.body().get(2_100_000)).subroutine().body()).hasSize(1);
  }

  @Test
  void aGateThatIsMarkedUncontrolledGetsNoControl() {
    String marked = "@qweft.uncontrolled~h a;~";
    Program program =
        read(
            "OPENQASM 3; qubit[2] q; gate g a {~"
                + marked
                + "z a;~"
                + marked
                + "} ctrl @ g q[0], q[1];");
    assertThat(((Statement.Call) program.body().get(0)).subroutine().body())
        .map(statement -> ((Statement.Apply) statement).gate())
        .containsExactly(Gate.H, Gate.CZ, Gate.H);
    assertThat(program.notes()).isEmpty();
  }

  private static List<Statement.Call> calls(String text) {
    List<Statement.Call> calls = new ArrayList<>();
    Statements.forEach(
        read("OPENQASM 3; qubit[4] q;" + text).body(),
        own -> {
          if (own instanceof Statement.Call call) {
            calls.add(call);
          }
        });
    return calls;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      qweft_add_constant(k) r;            | 1
      if (k == 3) cx r[0], r[1];          | 1
      if (k == 3) t r[0]; h r[1];         | 2
      rz(k) r[0];                         | 2
      x r[k % 2];                         | 2
      """)
  void aDefIsReadOnceForAllOperandsAndForAllValuesThatAreOnlyData(String body, int readings) {
    List<Statement.Call> calls =
        calls("def f(qubit[2] r, int k) {" + body + "} f(q[0:1], 3); f(q[2:3], 3); f(q[1:2], 4);");
    assertThat(calls).hasSize(3);
    assertThat(calls.stream().map(Statement.Call::subroutine).distinct()).hasSize(readings);
  }

  @Test
  void aLongLoopWhoseIndexIsOnlyDataStaysRolled() {
    assertThat(calls("for int i in [1:1000000000] qweft_add_constant(3 * i) q;")).hasSize(1);
  }

  @Test
  void aLongLoopWhoseIndexPicksOperandsIsALoopOfCalls() {
    assertThat(
            calls(
                "def f(qubit a, qubit b) { for int j in [1:300] { cx a, b; t b; } } for int i in [0:39999] f(q[i % 4], q[(i + 1) % 4]);"))
        .hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      qweft_subtract q[0:1], q[2];                                  | cannot divide 3 qubits
      qweft_add_constant(0.5) q;                                    | a whole number is needed
      qweft_lookup(3) q[0], q[1];                                   | a table is needed
      const array[uint[8], 3] t = {1, 2, 3}; qweft_lookup(t) q[0], q[1:3]; | takes 2 qubits of address, not 1
      ctrl @ qweft_cost(1, 0, 0, 0, 0) q[0], q[1];                  | takes no modifier
      qweft_cost(-1, 0, 0, 0, 0) q;                                 | cannot be negative
      """)
  void aRoutinesMisuseIsRefused(String text, String cause) {
    assertThatThrownBy(() -> calls(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
