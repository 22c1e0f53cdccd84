/**
 * The native symbols of Electrobun 1.12.1 to 2.0.7, by signature. A name has several where it has changed, or where two
 * libraries have it. `doctor --upstream` prints what a newer Electrobun adds.
 */
export const SYMBOL_TABLE = `
() = clipboardClear insightsFlush insightsReset insightsShutdown killApp stopEventLoop stopWindowMove
  unregisterAllGlobalShortcuts updaterShutdown
(): bool = isDockIconVisible
(): cstring = clipboardAvailableFormats clipboardReadText electrobun_core_last_error getAllDisplays
  getCursorScreenPoint getPrimaryDisplay
(): i32 = duplicateHostMessageWakeupReadFD getHostMessageWakeupReadFD
(): ptr = getInstallationId insightsGetInstallationId updaterGetState
(): u64 = getMouseButtons
(bool bool bool bool bool bool bool bool bool bool bool bool bool): u32 = getWindowStyle
(bool bool bool bool bool bool bool bool bool bool bool bool): u32 = getWindowStyle
(bool bool) = setNextWebviewAllowedProtocols setNextWebviewFlags
(bool) = insightsSetEnabled setDockIconVisible setExitOnLastWindowClosed setRuntimeCallbacksAsync
(cstring cstring bool u32 u32 fn): u32 = createTray
(cstring cstring cstring bool) = showNotification
(cstring cstring cstring cstring cstring i32 i32): i32 = showMessageBox
(cstring cstring cstring): bool = sessionRemoveCookie
(cstring cstring f64 f64 ptr ptr): ptr = uiRasterizeText
(cstring cstring f64 ptr ptr ptr) = uiMeasureText
(cstring cstring i32 i32 i32): cstring = openFileDialog
(cstring cstring) = sessionClearStorageData
(cstring cstring): bool = insightsTrack sessionSetCookie
(cstring cstring): cstring = sessionGetCookies
(cstring fn) = setApplicationMenu showContextMenu
(cstring) = clipboardWriteText insightsIdentify sessionClearCookies showItemInFolder
(cstring): bool = insightsConfigure installationConfigure isGlobalShortcutRegistered moveToTrash openExternal
  openPath registerGlobalShortcut unregisterGlobalShortcut updaterConfigure
(cstring): ptr = updaterRequest
(f64 f64 f64 f64 u32 cstring bool cstring bool bool bool f64 f64 fn fn fn fn fn fn fn): u32 = createWindow
(f64 f64 u32 u32 ptr u64): bool = captureScreenRegion
(fn fn) = setJSUtils
(fn) = setAppReopenHandler setGlobalShortcutCallback setQuitRequestedHandler setURLOpenHandler testFFI2
(i32 i32) = quitGracefully
(i32) = forceExit waitForShutdownComplete
(ptr bool) = setWindowAlwaysOnTop setWindowFullScreen setWindowVisibleOnAllWorkspaces showWindow webviewSetHidden
  webviewSetPassthrough webviewSetTransparent wgpuViewSetAlphaBlending wgpuViewSetHidden wgpuViewSetPassthrough
  wgpuViewSetTransparent
(ptr cstring bool bool) = webviewFindInPage
(ptr cstring cstring bool) = updatePreloadScriptToWebView
(ptr cstring) = evaluateJavaScriptWithNoCompletion loadHTMLInWebView loadURLInWebView setTrayImage setTrayMenu
  setTrayTitle setWebviewNavigationRules setWindowIcon setWindowTitle
(ptr f64 f64 f64 f64 cstring) = resizeWebview
(ptr f64 f64 f64 f64) = setWindowFrame wgpuViewSetFrame
(ptr f64 f64) = setWindowButtonPosition setWindowPosition setWindowSize
(ptr f64) = webviewSetPageZoom
(ptr ptr ptr ptr ptr) = getWindowFrame
(ptr ptr ptr) = getWindowContentSize wgpuCreateAdapterDeviceMainThread
(ptr ptr u64 u64 u64 ptr): i32 = wgpuBufferReadSyncIntoShim
(ptr ptr u64 u64 u64 ptr): ptr = wgpuBufferReadSyncShim
(ptr ptr) = wgpuSurfaceConfigureMainThread wgpuSurfaceGetCurrentTextureMainThread
(ptr ptr): ptr = wgpuCreateSurfaceForView wgpuInstanceCreateSurfaceMainThread
(ptr ptr): u64 = wgpuQueueOnSubmittedWorkDoneShim
(ptr u64 u64 ptr): ptr = wgpuBufferReadbackBeginShim
(ptr u64 u64 u64 ptr): u64 = wgpuBufferMapAsyncShim
(ptr u64 u64): i32 = wgpuInstanceWaitAnyShim
(ptr u64) = clipboardWriteImage
(ptr) = activateWindow closeWindow freeCoreString hideWindow maximizeWindow minimizeWindow removeTray restoreWindow
  setWGPUKeyHandler setWGPUPointerHandler setWindowTextHandler showWindow startWindowMove uiFreeTextBitmap
  unmaximizeWindow webviewCloseDevTools webviewGoBack webviewGoForward webviewOpenDevTools webviewReload
  webviewRemove webviewStopFind webviewToggleDevTools wgpuBufferReadbackFreeShim wgpuRunGPUTest
  wgpuSurfaceCapabilitiesFreeMembersShim wgpuViewRemove
(ptr): bool = isWindowAlwaysOnTop isWindowFullScreen isWindowMaximized isWindowMinimized
  isWindowVisibleOnAllWorkspaces releaseRuntimeCallbackPayload webviewCanGoBack webviewCanGoForward
  wgpuReleaseSurfaceForView
(ptr): cstring = getTrayBounds
(ptr): f64 = webviewGetPageZoom
(ptr): i32 = wgpuBufferReadbackStatusShim wgpuSurfacePresentMainThread
(ptr): ptr = clipboardReadImage popNextQueuedHostMessage wgpuViewGetNativeHandle
(u32 bool) = setWGPUViewHidden setWGPUViewPassthrough setWGPUViewTransparent setWindowAlwaysOnTop
  setWindowFullScreen setWindowVisibleOnAllWorkspaces showWindow webviewSetHidden webviewSetPassthrough
  webviewSetTransparent
(u32 bool): bool = webviewSetSpellCheck
(u32 cstring bool bool) = webviewFindInPage
(u32 cstring cstring bool u32 u32 fn): ptr = createTray
(u32 cstring cstring bool) = updatePreloadScriptToWebView
(u32 cstring cstring): bool = configureWebviewRuntime dispatchHostWebviewEvent
(u32 cstring) = evaluateJavaScriptWithNoCompletion loadHTMLInWebView loadURLInWebView setTrayImage setTrayMenu
  setTrayTitle setWebviewHTMLContent setWebviewNavigationRules setWindowTitle
(u32 cstring): bool = sendHostMessageToWebviewViaTransport sendInternalMessageToWebview
  sendPreEncryptedHostMessageToWebviewViaTransport
(u32 f64 f64 f64 f64 bool bool bool): u32 = createWGPUView
(u32 f64 f64 f64 f64 cstring) = resizeWGPUView resizeWebview
(u32 f64 f64 f64 f64 u32 cstring bool f64 f64 fn fn fn fn fn fn): ptr = createWindowWithFrameAndStyleFromWorker
(u32 f64 f64 f64 f64 u32 cstring bool fn fn fn fn fn fn): ptr = createWindowWithFrameAndStyleFromWorker
(u32 f64 f64 f64 f64 u32 cstring bool fn fn fn fn fn): ptr = createWindowWithFrameAndStyleFromWorker
(u32 f64 f64 f64 f64 u32 cstring bool fn fn fn fn): ptr = createWindowWithFrameAndStyleFromWorker
(u32 f64 f64 f64 f64) = setWGPUViewFrame setWindowFrame
(u32 f64 f64) = setWindowButtonPosition setWindowPosition setWindowSize
(u32 f64) = webviewSetPageZoom
(u32 ptr cstring cstring f64 f64 f64 f64 bool cstring fn fn fn fn fn cstring cstring bool bool): ptr = initWebview
(u32 ptr cstring cstring f64 f64 f64 f64 bool cstring fn fn fn fn fn cstring cstring cstring bool bool): ptr = initWebview
(u32 ptr f64 f64 f64 f64 bool bool bool): ptr = initWGPUView
(u32 ptr ptr ptr ptr) = getWindowFrame
(u32 ptr ptr) = getWindowButtonPosition getWindowContentOrigin
(u32 ptr): ptr = popQueuedHostMessageBatch
(u32 u32 cstring cstring f64 f64 f64 f64 bool cstring fn fn fn fn fn cstring cstring cstring bool bool bool): u32 = createWebview
(u32) = activateWindow centerWindow clearWebviewHostTransport closeWindow hideTray hideWindow maximizeWindow
  minimizeWindow removeTray removeWGPUView requestWindowClose restoreWindow runWGPUViewTest unmaximizeWindow
  webviewCloseDevTools webviewGoBack webviewGoForward webviewOpenDevTools webviewReload webviewRemove
  webviewStopFind webviewToggleDevTools
(u32): bool = isWindowAlwaysOnTop isWindowFullScreen isWindowMaximized isWindowMinimized isWindowVisible
  isWindowVisibleOnAllWorkspaces showTray webviewCanGoBack webviewCanGoForward
(u32): cstring = getTrayBounds
(u32): f64 = webviewGetPageZoom
(u32): ptr = getWGPUViewNativeHandle getWGPUViewPointer getWebviewPointer getWindowPointer
(u64 u32): ptr = updaterGetEvents
`;
