package dev.querybundle.examples.orders;

import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/orders")
class OrdersController {
  private final Shop shop;
  private final Checkout checkout;

  OrdersController(Shop shop, Checkout checkout) {
    this.shop = shop;
    this.checkout = checkout;
  }

  @PostMapping
  ResponseEntity<GetPurchase.Row> place(@RequestBody Checkout.Order order) {
    if (order.items().isEmpty()) {
      return ResponseEntity.badRequest().build();
    }
    return ResponseEntity.ok(shop.getPurchase(checkout.place(order)));
  }

  @GetMapping("/{id}")
  GetPurchase.Row get(@PathVariable PurchaseId id) {
    return shop.getPurchase(id);
  }
}
