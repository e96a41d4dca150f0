import { HttpClient } from "@angular/common/http";
import { HttpService } from "@nestjs/axios";

export class Newsletter {
  constructor(
    private readonly angular: HttpClient,
    private readonly nest: HttpService,
  ) {}

  join(email: string) {
    this.angular.post("/api/subscribers", { email });
    this.angular.post("http://news.example.org", { email }); // expect: unencrypted-transmission
    this.nest.get("http://news.example.org", { params: { email } }); // expect: unencrypted-transmission
    this.nest.axiosRef.post("http://news.example.org", { email }); // expect: unencrypted-transmission
  }
}

export function leave(httpClient, routes, email: string) {
  httpClient.post("http://news.example.org/leave", { email }); // expect: unencrypted-transmission
  routes.post("/leave", { email });
}
