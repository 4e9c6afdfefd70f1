package org.qweft.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MemoTest {
  private final AtomicInteger computed = new AtomicInteger();

  @Test
  void threadsThatAskForOneKeyShareOneComputation() {
    Memo<String, Integer> memo = new Memo<>(4);
    assertThat(
            Parallel.map(
                Collections.nCopies(100, "key"),
                key -> memo.get(key, any -> computed.incrementAndGet())))
        .containsOnly(1);
  }

  @Test
  void aComputationMayAskForOtherKeys() {
    assertThat(fibonacci(new Memo<>(100), 80)).isEqualTo(23_416_728_348_467_685L);
    assertThat(computed).hasValue(81);
  }

  private long fibonacci(Memo<Integer, Long> memo, int n) {
    return memo.get(
        n,
        key -> {
          computed.incrementAndGet();
          return n < 2 ? n : fibonacci(memo, n - 1) + fibonacci(memo, n - 2);
        });
  }

  @Test
  void aValueThatOutweighsTheMemoIsNotKept() {
    Memo<Integer, Integer> memo = new Memo<>(10, value -> value);
    for (int weight : List.of(3, 3, 50, 50)) {
      memo.get(weight, key -> key + 0 * computed.incrementAndGet());
    }
    assertThat(computed).hasValue(3);
  }
}
