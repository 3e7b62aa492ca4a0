package dev.querybundle.examples.orders;

import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How an application tests its own logic, with no database. */
class CheckoutTest {
  @Test
  void aLineIsSoldAtThePriceInStock() {
    ProductId rake = new ProductId(1);
    PurchaseId purchase = new PurchaseId(7);
    Shop shop = mock(Shop.class);
    when(shop.addPurchase("ann")).thenReturn(purchase);
    when(shop.takeFromStock(rake, 2)).thenReturn(BigDecimal.TEN);

    new Checkout(shop).place(new Checkout.Order("ann", List.of(new Checkout.Item(rake, 2))));

    verify(shop).addLine(purchase, rake, 2, BigDecimal.TEN);
  }
}
