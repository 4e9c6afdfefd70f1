package org.qweft.qir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qweft.api.InputException;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;

class QirImporterTest {
  private static Program read(String body) {
    String text =
        "define void @main() #0 {\n"
            + body.replace('~', '\n')
            + "\nret void\n}\n"
            + """
        declare void @__quantum__qis__h__body(ptr)
        declare void @__quantum__qis__cz__body(ptr, ptr)
        declare void @__quantum__qis__warp__body(ptr)
        declare void @mystery(ptr)
        attributes #0 = { "EntryPoint" "requiredQubits"="2" }
        """;
    return new QirImporter().read(Source.of("f", text), Settings.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      call void @__quantum__qis__warp__body(ptr null)                    | f:2:1: unknown gate @__quantum__qis__warp__body
      call void @mystery(ptr null)                                       | f:2:1: @mystery has no body and may act on qubits
      call void @__quantum__qis__h__body(ptr inttoptr (i64 2 to ptr))    | f:2:1: qubit 2 is out of range
      call void @__quantum__qis__cz__body(ptr null, ptr null)            | f:2:1: @__quantum__qis__cz__body is given the same qubit twice
      %x = sdiv i64 1, 0                                                 | f:2:1: division by zero
      br label %nowhere~next:                                            | f:2:1: there is no block %nowhere
      br label %spin~spin:~br label %spin~next:                          | f:4:1: this loop never ends
      fence seq_cst                                                      | f:2:1: the instruction fence is not supported
      """)
  void aFaultIsNamedWhereItStands(String body, String message) {
    assertThatThrownBy(() -> read(body))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%v = alloca i64~%f = alloca i1~store i64 1, ptr %v~br label %t~t:~%a = load i64, ptr %v~%c = icmp sle i64 %a, PASSES~store i1 true, ptr %f~br i1 %c, label %u, label %n~n:~store i1 false, ptr %f~br label %u~u:~%g = load i1, ptr %f~br i1 %g, label %b, label %e~b:~GATE~%own = alloca i64~store i64 3, ptr %own~%s = add i64 %a, 1~store i64 %s, ptr %v~br label %t~e:",
        "br label %l~l:~%i = phi i64 [0, %0], [%j, %l]~GATE~%j = add i64 %i, 1~%c = icmp ult i64 %j, PASSES~br i1 %c, label %l, label %e~e:",
        "%v = alloca i64~store i64 PASSES, ptr %v~br label %t~t:~%a = load i64, ptr %v~%c = icmp eq i64 %a, 0~br i1 %c, label %e, label %b~b:~GATE~%b1 = load i64, ptr %v~%b2 = sub i64 %b1, 1~store i64 %b2, ptr %v~br label %t~e:"
      })
  void aCountedLoopIsKeptWithTheRightNumberOfPasses(String loop) {
    for (long passes : new long[] {1, 2, 3, 18, 19, 20, 21, 1_000_000_000}) {
      List<Statement> body =
          read(loop.replace("GATE", "call void @__quantum__qis__h__body(ptr null)")
                  .replace("PASSES", String.valueOf(passes)))
              .body();
      assertThat(gates(body)).isEqualTo(passes);
      assertThat(body).hasSizeLessThan(30);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'%k = add i64 %i, 0~%on = icmp sge i64 %k, 700', 300",
    "'%k = udiv i64 %i, 100~%on = icmp eq i64 %k, 4', 100"
  })
  void aBodyThatUsesItsIndexLateIsStillRight(String test, long gates) {
    assertThat(
            gates(
                read("br label %l~l:~%i = phi i64 [0, %0], [%j, %n]~"
                        + test
                        + "~br i1 %on, label %g, label %n~g:~call void @__quantum__qis__h__body(ptr null)~br label %n~n:~%j = add i64 %i, 1~%c = icmp slt i64 %j, 1000~br i1 %c, label %l, label %e~e:")
                    .body()))
        .isEqualTo(gates);
  }

  private static long gates(List<Statement> body) {
    return body.stream()
        .mapToLong(
            statement ->
                statement instanceof Statement.Repeat loop
                    ? loop.passes().longValue() * gates(loop.body())
                    : statement instanceof Statement.Apply ? 1 : 0)
        .sum();
  }

  @Test
  void aFunctionIsOneSubroutineForAllItsQubits() {
    String text =
        """
        define void @f(ptr %%a, ptr %%b) {
        %sret void
        }
        define void @main() #0 {
        call void @f(ptr null, ptr inttoptr (i64 1 to ptr))
        call void @f(ptr inttoptr (i64 2 to ptr), ptr null)
        ret void
        }
        declare void @__quantum__qis__cnot__body(ptr, ptr)
        attributes #0 = { "EntryPoint" "requiredQubits"="3" }
        """
            .formatted("call void @__quantum__qis__cnot__body(ptr %a, ptr %b)\n".repeat(20));
    List<Statement.Call> calls =
        new QirImporter()
            .read(Source.of("f", text), Settings.DEFAULTS).body().stream()
                .map(Statement.Call.class::cast)
                .toList();
    assertThat(calls)
        .extracting(Statement.Call::qubits)
        .containsExactly(List.of(0, 1), List.of(2, 0));
    assertThat(calls.get(0).subroutine()).isSameAs(calls.get(1).subroutine());
  }
}
