package dev.querybundle.examples.bank;

import dev.querybundle.Db;
import javax.sql.DataSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

@SpringBootApplication
public class BankApplication {
  public static void main(String[] args) {
    SpringApplication.run(BankApplication.class, args);
  }

  @Bean
  Db db(DataSource dataSource) {
    Schema.migrate(Db.of(dataSource));
    return Db.joining(new TransactionAwareDataSourceProxy(dataSource));
  }

  @Bean
  Ledger ledger(Db db) {
    return Ledger.on(db);
  }
}
