def test_a_profile_that_is_used_again_has_forgotten_the_last_test(profiles, server):
    contexts = []
    for _ in range(2):
        with profiles.page(server.url, (800, 600), {}) as page:
            contexts.append(page.context)
            page.goto(f"{server.url}healthz")
            remembered = "[localStorage.length, sessionStorage.length, document.cookie, history.length]"
            assert page.evaluate(remembered) == [0, 0, "", 2]
            page.evaluate("localStorage.a = sessionStorage.a = document.cookie = 'a=1'")
    assert contexts[0] is contexts[1]
