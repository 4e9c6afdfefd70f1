package org.qweft.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HtmlBackendTest {
  @Test
  void aUsersNameCanNeitherEndTheScriptNorFillASlot() throws IOException {
    String page = HtmlBackend.page(Map.of("input", "</script><img src=x>{{summary.js}}$1"));
    assertThat(page)
        .contains("\\u003c/script>\\u003cimg src=x>{{summary.js}}$1")
        .doesNotContain("<img src=x>");
  }
}
