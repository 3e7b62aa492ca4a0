package dev.querybundle.internal.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLException;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.Driver;

/** Only reads URLs: nothing here connects. */
final class PostgresUrlTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          postgres://u:p%40s+s@h:1/my%20db //h:1/my+db?password=p%40s%2Bs&user=u
          POSTGRESQL://u@h //h/?user=u
          postgres://u:p@s/s?#100%@h/d //h/d?password=p%40s%2Fs%3F%23100%25&user=u
          postgres://u:p/w@h/d?application_name=a@b //h/d?ApplicationName=a%40b&password=p%2Fw&user=u
          postgres://u:1234@h/d //h/d?password=1234&user=u
          postgres://me@corp:pw@h/d //h/d?password=pw&user=me%40corp
          postgres://u:p@h/d?user=v //h/d?password=p&user=v
          postgres://[::1]:1/d?user=a@b&connect_timeout=3 //[::1]:1/d?connectTimeout=3&user=a%40b
          postgres://h/a+b?password=a+b //h/a%2Bb?password=a%2Bb
          jdbc:postgresql://h/a+b?password=a+b //h/a+b?password=a+b
          postgres://h/d?channel_binding=require&sslmode=require //h/d?channelBinding=require&sslmode=require
          postgres://a:1,b/d?target_session_attrs=read-write //a:1,b/d?targetServerType=primary
          postgres:///?host=a,b&port=1,2&dbname=d //a:1,b:2/d
          postgres://a,b:9/d?port=1 //a:1,b:1/d
          postgres://:1/d //localhost:1/d
          jdbc:postgresql://h/d?ssl&&password=a;password=b //h/d?password=a%3Bpassword%3Db&ssl=
          jdbc:postgresql:d d
          jdbc:postgresql:/ //
          jdbc:postgresql://?service=ours //?service=ours
          """)
  void aUrlKeepsItsMeaning(String url, String jdbc) throws SQLException {
    PostgresUrl read = PostgresUrl.parse(" " + url + "\r\n");
    assertThat(read.jdbc()).isEqualTo("jdbc:postgresql:" + jdbc);
    assertThat(PostgresUrl.parse(read.jdbc())).isEqualTo(read);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
          postgres://u:hunter2@a:1,[::1]/my%2Fdb+ a,[::1] 1,5432 my/db+
          jdbc:postgresql:d?password=hunter2 localhost 5432 d
          postgres://u:hunter2@ localhost 5432 u
          postgres://u:hunter2@h h 5432 u
          """)
  void theDriverReadsTheSameAddressWithoutThePassword(
      String url, String hosts, String ports, String database) throws SQLException {
    PostgresUrl read = PostgresUrl.parse(url);
    Properties settings = new Properties();
    settings.putAll(read.settings());
    assertThat(read.toString()).doesNotContain("hunter2");
    assertThat(Driver.parseURL(read.toString(), settings))
        .containsEntry("PGHOST", hosts)
        .containsEntry("PGPORT", ports)
        .containsEntry("PGDBNAME", database);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://u:hunter2",
        "postgres:/u:hunter2@h/d",
        "postgres://u:hunter2@h:port/d",
        "postgres://u:hunter2@h:0/d",
        "postgres://u:hunter2@%2Fvar%2Frun/d",
        "postgres://u:hunter2@/d?host=/var/run",
        "postgres://u:hunter2@a,b,c/d?port=1,2",
        "jdbc:postgresql://h:99999/d?password=hunter2",
        "jdbc:postgresql://h/d/e?password=hunter2",
        "jdbc:postgresql://h/d&password=hunter2",
        "jdbc:postgresql://h/d;Password=hunter2",
        "jdbc:postgresql://h/d?user=u;password=hunter2",
        "jdbc:postgresql://h:5432/u:hunter2@elsewhere",
        "jdbc:postgresql://h:port/d?password=hunter2&user=u@elsewhere",
        "jdbc:postgresql://[::1]:5432/u:hunter2@elsewhere",
        "mysql://u:hunter2@h/d"
      })
  void aMalformedOrAmbiguousUrlIsRefusedWithoutItsPassword(String url) {
    assertThatThrownBy(() -> PostgresUrl.parse(url))
        .hasMessageContaining("malformed")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void anUnknownSettingGetsAWarningWithTheNearestKnownOne() throws Exception {
    assertThat(
            PostgresUrl.parse(
                    "postgres://u:p@h/d?sslmod=require&search_path=a&work_mem=1&application_name=x&ssl=true")
                .unknownSettings())
        .containsExactly(
            "The URL's setting \"search_path\" is unknown, and is ignored; did you mean \"currentSchema\"?",
            "The URL's setting \"sslmod\" is unknown, and is ignored; did you mean \"sslmode\"?",
            "The URL's setting \"work_mem\" is unknown, and is ignored; a setting of the server goes in options=-cwork_mem=…");
  }
}
