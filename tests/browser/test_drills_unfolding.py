from playwright.sync_api import expect

OUT, BACK = "Turn at Harwick, resume at Brackenford", "Turn at Brackenford, resume at Harwick"


def test_a_trainee_turns_trains_calls_buses_hears_news_and_sees_both_plans(visit):
    tab = visit("corridor")
    page, panel, side = tab.page, tab.page.locator("#drill-panel"), tab.page.locator("#drill-side")

    def decide(trains, choices):
        for train, choice in zip(trains.split(), choices, strict=True):
            page.locator(".choices").get_by_text(f"{train}: {choice}", exact=True).click()

    tab.press("Drills")
    tab.press("Start: A later end")
    page.fill("dialog.question input", "Ada")
    page.keyboard.press("Enter")
    decide("L140 L139 L142 L141", [BACK, OUT, "Hold", "Hold"])
    expect(panel).to_contain_text("4 of 4 trains decided")
    page.get_by_label("Buses to call").select_option("2")
    expect(page.locator("#drill-bus-use")).to_contain_text("2 in use")
    expect(side).not_to_contain_text("12:30")
    tab.press("Issue orders")
    page.locator("dialog.question").get_by_role("button", name="Issue", exact=True).click()

    expect(side).to_contain_text("11:25 A mast is bent too")
    expect(panel).to_contain_text("4 of 8 trains decided")
    expect(page.get_by_label("Buses to call").locator("option").first).to_have_text("2")
    decide("L144 L143 L146 L145", [BACK, OUT, "Hold", "Hold"])
    expect(panel).to_contain_text("8 of 8 trains decided")
    tab.press("Hand in")
    expect(panel).to_contain_text("can be run, but falls short", timeout=60_000)
    expect(page.locator("#drill-lessons")).to_contain_text("11:25")
    for title in ("Your plan", "Turnout’s plan"):
        expect(page.locator("#drill-chart")).to_contain_text(title)
